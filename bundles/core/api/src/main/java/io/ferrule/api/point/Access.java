package io.ferrule.api.point;

/** What a table's row allows: {@code r}, {@code rw} or {@code w}. */
public enum Access {
  READ,
  READ_WRITE,
  WRITE;

  public boolean readable() {
    return this != WRITE;
  }

  public boolean writable() {
    return this != READ;
  }
}
