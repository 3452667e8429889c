package io.ferrule.bacnet.encoding;

import io.ferrule.bacnet.encoding.internal.TagConstants;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads plain octets and tagged values in order. Each length is checked against the input. */
public final class Decoder {
  private static final int UTF_8 = 0;
  private static final int UCS_2 = 4;
  private static final int LATIN_1 = 5;

  private final Octets in;
  private int at;

  public Decoder(Octets in) {
    this.in = in;
  }

  /** The value of a property that holds exactly one. */
  public static Datum single(Octets value) throws Malformed {
    Decoder decoder = new Decoder(value);
    Datum datum = decoder.datum();
    decoder.end();
    return datum;
  }

  public boolean hasMore() {
    return at < in.length();
  }

  /** Fails if any octets are left. */
  public void end() throws Malformed {
    if (hasMore()) {
      throw new Malformed(Malformed.Fault.SURPLUS, (in.length() - at) + " octets too many");
    }
  }

  public int octet() throws Malformed {
    need(1);
    return in.at(at++);
  }

  /** Two octets, the high one first. */
  public int word() throws Malformed {
    return (int) number(2);
  }

  public Octets octets(int count) throws Malformed {
    need(count);
    at += count;
    return in.slice(at - count, at);
  }

  public Octets rest() throws Malformed {
    return octets(in.length() - at);
  }

  /** Whether a plain value under this context tag comes next. */
  public boolean has(int tag) throws Malformed {
    return next(tag, TagForm.CONTEXT);
  }

  /** Whether this opening tag comes next. */
  public boolean opens(int tag) throws Malformed {
    return next(tag, TagForm.OPENING);
  }

  /** Whether this closing tag comes next. */
  public boolean closes(int tag) throws Malformed {
    return next(tag, TagForm.CLOSING);
  }

  public void open(int tag) throws Malformed {
    expect(tag, TagForm.OPENING);
  }

  public void close(int tag) throws Malformed {
    expect(tag, TagForm.CLOSING);
  }

  /** An unsigned or enumerated value of up to 32 bits under a context tag. */
  public long unsigned(int tag) throws Malformed {
    return number(within(expect(tag, TagForm.CONTEXT), 1, 4));
  }

  /** An object identifier under a context tag. */
  public ObjectId objectId(int tag) throws Malformed {
    return ObjectId.unpack(number(within(expect(tag, TagForm.CONTEXT), 4, 4)));
  }

  /** Text under a context tag; empty if it is in a rare character set. */
  public Optional<String> text(int tag) throws Malformed {
    Datum datum = text(octets(within(expect(tag, TagForm.CONTEXT), 1, Integer.MAX_VALUE)));
    return datum instanceof Datum.Text text ? Optional.of(text.value()) : Optional.empty();
  }

  /** All that lies between this opening tag and its closing tag, still encoded. */
  public Octets enclosed(int tag) throws Malformed {
    open(tag);
    int from = at;
    int depth = 0;
    while (depth > 0 || !closes(tag)) {
      TagHeader head = head();
      if (head.form() == TagForm.OPENING) {
        depth++;
      } else if (head.form() == TagForm.CLOSING) {
        if (--depth < 0) {
          throw new Malformed("closing tag " + head.tag() + " closes nothing");
        }
      } else if (head.form() == TagForm.CONTEXT || head.tag() != TagConstants.BOOLEAN) {
        need(head.length());
        at += head.length();
      }
    }
    Octets content = in.slice(from, at);
    close(tag);
    return content;
  }

  /** A value under its application tag, which has to be of this type. */
  public <D extends Datum> D datum(Class<D> type) throws Malformed {
    Datum datum = datum();
    if (!type.isInstance(datum)) {
      throw new Malformed("expected a value of type " + type.getSimpleName());
    }
    return type.cast(datum);
  }

  /** A value under its application tag. */
  public Datum datum() throws Malformed {
    TagHeader head = head();
    if (head.form() != TagForm.APPLICATION) {
      throw new Malformed("expected a value, found context tag " + head.tag());
    }
    int length = head.length();
    return switch (head.tag()) {
      case TagConstants.NULL -> {
        within(length, 0, 0);
        yield Datum.NULL;
      }
      case TagConstants.BOOLEAN -> new Datum.Bool(within(length, 0, 1) == 1);
      case TagConstants.UNSIGNED -> new Datum.Unsigned(number(within(length, 1, 8)));
      case TagConstants.SIGNED -> {
        int unused = Long.SIZE - 8 * within(length, 1, 8);
        yield new Datum.Signed((number(length) << unused) >> unused);
      }
      case TagConstants.REAL ->
          new Datum.Real(Float.intBitsToFloat((int) number(within(length, 4, 4))));
      case TagConstants.DOUBLE ->
          new Datum.Real64(Double.longBitsToDouble(number(within(length, 8, 8))));
      case TagConstants.TEXT -> text(octets(within(length, 1, Integer.MAX_VALUE)));
      case TagConstants.BITS -> bits(octets(within(length, 1, Integer.MAX_VALUE)));
      case TagConstants.ENUMERATED -> new Datum.Enumerated(number(within(length, 1, 4)));
      case TagConstants.OBJECT_ID -> new Datum.Id(ObjectId.unpack(number(within(length, 4, 4))));
      default -> new Datum.Other(head.tag(), octets(length));
    };
  }

  private static Datum text(Octets content) {
    byte[] text = content.slice(1, content.length()).toArray();
    return switch (content.at(0)) {
      case UTF_8 -> new Datum.Text(new String(text, StandardCharsets.UTF_8));
      case UCS_2 -> new Datum.Text(new String(text, StandardCharsets.UTF_16BE));
      case LATIN_1 -> new Datum.Text(new String(text, StandardCharsets.ISO_8859_1));
      default -> new Datum.Other(TagConstants.TEXT, content);
    };
  }

  private static Datum bits(Octets content) throws Malformed {
    int count = (content.length() - 1) * 8 - content.at(0);
    if (content.at(0) > 7 || count < 0) {
      throw new Malformed("a bit string with " + content.at(0) + " unused bits");
    }
    return new Datum.Bits(
        IntStream.range(0, count)
            .mapToObj(bit -> (content.at(1 + bit / 8) & (0x80 >> (bit % 8))) != 0)
            .toList());
  }

  private boolean next(int tag, TagForm form) throws Malformed {
    if (!hasMore()) {
      return false;
    }
    int mark = at;
    TagHeader head = head();
    at = mark;
    return head.tag() == tag && head.form() == form;
  }

  private int expect(int tag, TagForm form) throws Malformed {
    TagHeader head = head();
    if (head.tag() != tag || head.form() != form) {
      throw new Malformed("expected " + form.name().toLowerCase(Locale.ROOT) + " tag " + tag);
    }
    return head.length();
  }

  private TagHeader head() throws Malformed {
    int first = octet();
    int tag = first >> 4 == TagConstants.NUMBER_FOLLOWS ? octet() : first >> 4;
    boolean context = (first & TagConstants.CONTEXT) != 0;
    long length = first & 7;
    if (length >= TagConstants.OPENING) {
      if (!context) {
        throw new Malformed("an application tag cannot open or close");
      }
      return new TagHeader(
          tag, length == TagConstants.OPENING ? TagForm.OPENING : TagForm.CLOSING, 0);
    }
    if (length == TagConstants.LENGTH_FOLLOWS) {
      length = octet();
      if (length >= TagConstants.TWO_OCTET_LENGTH) {
        length = number(length == TagConstants.FOUR_OCTET_LENGTH ? 4 : 2);
      }
      need(length);
    }
    return new TagHeader(tag, context ? TagForm.CONTEXT : TagForm.APPLICATION, (int) length);
  }

  private long number(int length) throws Malformed {
    long value = 0;
    for (int i = 0; i < length; i++) {
      value = (value << 8) | octet();
    }
    return value;
  }

  private void need(long count) throws Malformed {
    if (count > in.length() - at) {
      throw new Malformed(Malformed.Fault.MISSING, "it ends too soon");
    }
  }

  private static int within(int length, int least, int most) throws Malformed {
    if (length < least || length > most) {
      throw new Malformed("a length of " + length + " does not suit the value's type");
    }
    return length;
  }

  private enum TagForm {
    APPLICATION,
    CONTEXT,
    OPENING,
    CLOSING
  }

  private record TagHeader(int tag, TagForm form, int length) {}
}
