package io.ferrule.mapping.value;

import com.ezylang.evalex.Expression;
import com.ezylang.evalex.config.ExpressionConfiguration;
import com.ezylang.evalex.config.FunctionDictionaryIfc;
import com.ezylang.evalex.config.MapBasedFunctionDictionary;
import com.ezylang.evalex.config.OperatorDictionaryIfc;
import com.ezylang.evalex.data.EvaluationValue;
import com.ezylang.evalex.functions.AbstractFunction;
import com.ezylang.evalex.functions.FunctionParameterDefinition;
import com.ezylang.evalex.functions.basic.IfFunction;
import com.ezylang.evalex.operators.AbstractOperator;
import com.ezylang.evalex.operators.InfixOperator;
import com.ezylang.evalex.operators.OperatorIfc;
import com.ezylang.evalex.parser.Token;
import io.ferrule.api.point.ValueType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/**
 * All that an expression can do: the library's arithmetic and logic, operators on bits, and a few
 * functions. The library's own functions are left out, as some have no bound on their cost. Each
 * function takes a fixed number of arguments, so that a decimal comma is an error.
 */
final class ExpressionOperations {
  /** Enough for the product of two 64-bit numbers. */
  static final MathContext DIGITS = new MathContext(40, RoundingMode.HALF_EVEN);

  static final ExpressionConfiguration CONFIGURATION =
      ExpressionConfiguration.builder()
          .operatorDictionary(operators())
          .functionDictionary(functions())
          .defaultConstants(Map.of())
          .mathContext(DIGITS)
          .arraysAllowed(false)
          .structuresAllowed(false)
          .implicitMultiplicationAllowed(false)
          .build();

  private static final int GREATEST_EXPONENT = 1100;

  private ExpressionOperations() {}

  /** The result type of an operator or function, for operands of these types. */
  static ValueType typeOf(String name, ValueType... operands) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "=", "==", "!=", "<>", "<", "<=", ">", ">=", "&&", "||", "!" -> ValueType.BOOL;
      case "&", "|", "<<", ">>", "xor", "signed", "floor", "ceiling", "round", "fault" ->
          ValueType.INTEGER;
      case "+", "-", "*", "%", "abs", "min", "max" -> widest(operands);
      case "if" -> widest(operands[1], operands[2]);
      default -> ValueType.REAL;
    };
  }

  private static ValueType widest(ValueType... types) {
    return Arrays.asList(types).contains(ValueType.REAL) ? ValueType.REAL : ValueType.INTEGER;
  }

  private static OperatorDictionaryIfc operators() {
    OperatorDictionaryIfc all =
        ExpressionConfiguration.defaultConfiguration().getOperatorDictionary();
    // Unlike C, these bind tighter than a comparison, so that raw & 3 == 1 means what it seems to.
    int bits = OperatorIfc.OPERATOR_PRECEDENCE_COMPARISON + 1;
    all.addOperator(
        "|", new BinaryOperation(bits, (a, b) -> new BigDecimal(whole(a).or(whole(b)))));
    all.addOperator(
        "&", new BinaryOperation(bits + 1, (a, b) -> new BigDecimal(whole(a).and(whole(b)))));
    all.addOperator(
        "<<",
        new BinaryOperation(bits + 2, (a, b) -> new BigDecimal(whole(a).shiftLeft(bitCount(b)))));
    all.addOperator(
        ">>",
        new BinaryOperation(bits + 2, (a, b) -> new BigDecimal(whole(a).shiftRight(bitCount(b)))));
    all.addOperator(
        "^",
        new BinaryOperation(OperatorIfc.OPERATOR_PRECEDENCE_POWER, ExpressionOperations::power));
    return all;
  }

  private static FunctionDictionaryIfc functions() {
    FunctionDictionaryIfc all = new MapBasedFunctionDictionary();
    all.addFunction("if", new IfFunction());
    all.addFunction("abs", new FixedArityFunction(1, of -> of[0].abs()));
    all.addFunction("min", new FixedArityFunction(2, of -> of[0].min(of[1])));
    all.addFunction("max", new FixedArityFunction(2, of -> of[0].max(of[1])));
    all.addFunction(
        "floor", new FixedArityFunction(1, of -> of[0].setScale(0, RoundingMode.FLOOR)));
    all.addFunction(
        "ceiling", new FixedArityFunction(1, of -> of[0].setScale(0, RoundingMode.CEILING)));
    all.addFunction(
        "round", new FixedArityFunction(1, of -> of[0].setScale(0, RoundingMode.HALF_UP)));
    all.addFunction("sqrt", real(Math::sqrt));
    all.addFunction("exp", real(StrictMath::exp));
    all.addFunction("ln", real(StrictMath::log));
    all.addFunction("log10", real(StrictMath::log10));
    all.addFunction(
        "xor", new FixedArityFunction(2, of -> new BigDecimal(whole(of[0]).xor(whole(of[1])))));
    all.addFunction("signed", new FixedArityFunction(2, of -> signed(of[0], of[1])));
    all.addFunction(
        "fault",
        new FixedArityFunction(
            0,
            of -> {
              throw new ArithmeticException("the expression calls fault() for this value");
            }));
    return all;
  }

  private static FixedArityFunction real(DoubleUnaryOperator function) {
    return new FixedArityFunction(1, of -> finite(function.applyAsDouble(of[0].doubleValue())));
  }

  private static BigDecimal power(BigDecimal base, BigDecimal exponent) {
    boolean exact =
        NumericValues.isWhole(exponent)
            && exponent.abs().compareTo(BigDecimal.valueOf(GREATEST_EXPONENT)) <= 0;
    return exact
        ? base.pow(exponent.intValue(), DIGITS)
        : finite(StrictMath.pow(base.doubleValue(), exponent.doubleValue()));
  }

  /** The lowest bits of a number, taken as two's complement. */
  private static BigDecimal signed(BigDecimal number, BigDecimal bits) {
    int unused = Long.SIZE - bitCount(bits);
    return BigDecimal.valueOf(
        unused == Long.SIZE ? 0 : (whole(number).longValue() << unused) >> unused);
  }

  private static BigDecimal finite(double number) {
    if (!Double.isFinite(number)) {
      throw new ArithmeticException("the result is not a finite number");
    }
    return BigDecimal.valueOf(number);
  }

  private static BigInteger whole(BigDecimal number) {
    if (!NumericValues.isWhole(number)) {
      throw new ArithmeticException(
          NumericValues.print(number) + " is not a whole number; round it before a bit operation");
    }
    return number.toBigInteger();
  }

  private static int bitCount(BigDecimal number) {
    if (number.signum() < 0 || number.compareTo(BigDecimal.valueOf(Long.SIZE)) > 0) {
      throw new ArithmeticException("a number of bits is from 0 to 64");
    }
    return whole(number).intValue();
  }

  @InfixOperator(precedence = 0)
  private static final class BinaryOperation extends AbstractOperator {
    private final int precedence;
    private final BinaryOperator<BigDecimal> operation;

    BinaryOperation(int precedence, BinaryOperator<BigDecimal> operation) {
      this.precedence = precedence;
      this.operation = operation;
    }

    @Override
    public int getPrecedence() {
      return precedence;
    }

    @Override
    public EvaluationValue evaluate(Expression run, Token token, EvaluationValue... operands) {
      return EvaluationValue.numberValue(
          operation.apply(operands[0].getNumberValue(), operands[1].getNumberValue()));
    }
  }

  private static final class FixedArityFunction extends AbstractFunction {
    private final Function<BigDecimal[], BigDecimal> function;

    FixedArityFunction(int arguments, Function<BigDecimal[], BigDecimal> function) {
      this.function = function;
      getFunctionParameterDefinitions()
          .addAll(
              Collections.nCopies(
                  arguments, FunctionParameterDefinition.builder().name("number").build()));
    }

    @Override
    public EvaluationValue evaluate(Expression run, Token token, EvaluationValue... arguments) {
      return EvaluationValue.numberValue(
          function.apply(
              Arrays.stream(arguments)
                  .map(EvaluationValue::getNumberValue)
                  .toArray(BigDecimal[]::new)));
    }
  }
}
