package io.ferrule.mapping.value;

import com.ezylang.evalex.EvaluationException;
import com.ezylang.evalex.Expression;
import com.ezylang.evalex.data.EvaluationValue;
import com.ezylang.evalex.parser.ASTNode;
import com.ezylang.evalex.parser.ParseException;
import com.ezylang.evalex.parser.Token;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.csv.CellText;
import java.math.BigDecimal;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * A user's expression in one variable. Its cost is bounded: it is short, it has no loops, it knows
 * only {@link ExpressionOperations}, and no step may give a number of unreasonable size.
 */
public final class ValueExpression {
  private static final int MAX_LENGTH = 400;
  private static final String TOO_LARGE = "the result is too large";

  /** The largest power of ten: a little beyond the range of a float64. */
  private static final int MAX_EXPONENT = 400;

  private final String text;
  private final ASTNode tree;
  private final ValueType valueType;

  private ValueExpression(String text, ASTNode tree, ValueType valueType) {
    this.text = text;
    this.tree = tree;
    this.valueType = valueType;
  }

  /**
   * Reads an expression.
   *
   * @param variable what the input is called; {@code x} is taken too
   * @param whole the input is always a whole number
   */
  public static ValueExpression parse(String cell, String variable, boolean whole) throws BadInput {
    String text = CellText.oneLine(cell);
    if (text.length() > MAX_LENGTH) {
      throw BadInput.expected("an expression of at most " + MAX_LENGTH + " characters", text);
    }
    try {
      ASTNode tree =
          new Expression(text, ExpressionOperations.CONFIGURATION).getAbstractSyntaxTree();
      return new ValueExpression(text, tree, typeOf(tree, variable, whole));
    } catch (ParseException bad) {
      throw unreadable(text, String.valueOf(bad.getMessage()));
    } catch (NoSuchElementException
        | IndexOutOfBoundsException
        | ArithmeticException
        | NumberFormatException bad) {
      throw unreadable(text, "a number is malformed, or something is missing");
    }
  }

  /** The result's type. It is inferred from the operations, so that integers keep every digit. */
  ValueType valueType() {
    return valueType;
  }

  /** The result as a value of its {@link #valueType}. */
  Value apply(Value input) throws BadInput {
    Value result = exact(input);
    if (valueType == ValueType.INTEGER && result instanceof Value.Real) {
      throw failed(input, TOO_LARGE);
    }
    return switch (valueType) {
      case BOOL -> Value.of(NumericValues.toDouble(result) != 0);
      case REAL -> Value.of(NumericValues.toDouble(result));
      case INTEGER, TEXT -> result;
    };
  }

  /** The result as a number, with every digit if it is whole. */
  Value exact(Value input) throws BadInput {
    BigDecimal number = input.number().orElse(null);
    if (number == null) {
      throw failed(input, "that is not a finite number");
    }
    try {
      Value result =
          NumericValues.toValue(new Evaluation(number).evaluateSubtree(tree).getNumberValue());
      if (result.number().isEmpty()) {
        throw failed(input, TOO_LARGE);
      }
      return result;
    } catch (EvaluationException | ArithmeticException bad) {
      throw failed(input, String.valueOf(bad.getMessage()));
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ValueExpression that
        && text.equals(that.text)
        && valueType == that.valueType;
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }

  private BadInput failed(Value input, String why) {
    return new BadInput(BadInput.quote(text) + " fails for " + input + ": " + why);
  }

  private static BadInput unreadable(String text, String why) {
    String hint = text.matches(".*\\d,\\d.*") ? "; decimals take a point here" : "";
    return new BadInput(
        "cannot read " + BadInput.quote(text) + ": " + CellText.printable(why) + hint);
  }

  private static ValueType typeOf(ASTNode node, String variable, boolean whole) throws BadInput {
    Token token = node.getToken();
    String word = token.getValue();
    return switch (token.getType()) {
      case NUMBER_LITERAL -> {
        BigDecimal number =
            bounded(EvaluationValue.numberOfString(word, ExpressionOperations.DIGITS));
        yield NumericValues.isWhole(number) ? ValueType.INTEGER : ValueType.REAL;
      }
      case VARIABLE_OR_CONSTANT -> {
        if (!word.equalsIgnoreCase(variable) && !word.equalsIgnoreCase("x")) {
          throw BadInput.expected(variable + " or x for the variable", word);
        }
        yield whole ? ValueType.INTEGER : ValueType.REAL;
      }
      case PREFIX_OPERATOR, INFIX_OPERATOR, FUNCTION -> {
        ValueType[] operands = new ValueType[node.getParameters().size()];
        for (int index = 0; index < operands.length; index++) {
          operands[index] = typeOf(node.getParameters().get(index), variable, whole);
        }
        yield ExpressionOperations.typeOf(word, operands);
      }
      default -> throw BadInput.expected("a number, " + variable + " or a function", word);
    };
  }

  private static BigDecimal bounded(EvaluationValue value) {
    BigDecimal number = value.getNumberValue();
    if (number.signum() == 0) {
      return BigDecimal.ZERO;
    }
    if (Math.abs((long) number.precision() - number.scale()) > MAX_EXPONENT) {
      throw new ArithmeticException("a number in it is too large or too small");
    }
    return number.round(ExpressionOperations.DIGITS);
  }

  /** One evaluation, in which every step is a bounded number: true is 1 and false is 0. */
  private static final class Evaluation extends Expression {
    private final EvaluationValue input;

    Evaluation(BigDecimal input) {
      super("", ExpressionOperations.CONFIGURATION);
      this.input = EvaluationValue.numberValue(input);
    }

    @Override
    public EvaluationValue evaluateSubtree(ASTNode node) throws EvaluationException {
      if (node.getToken().getType() == Token.TokenType.VARIABLE_OR_CONSTANT) {
        return input;
      }
      return EvaluationValue.numberValue(bounded(super.evaluateSubtree(node)));
    }
  }
}
