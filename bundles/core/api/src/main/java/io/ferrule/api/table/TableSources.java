package io.ferrule.api.table;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** Gives tables for Modbus devices. It saves nothing, and any thread may call it. */
@ProviderType
public interface TableSources {
  /** The shipped templates and the user's own, in order of name. */
  List<Template> templates();

  /**
   * Converts a maker's CSV, TSV or XLSX file. Bad input gives a result with an error.
   *
   * @param options those of {@code ferrule convert}, each as {@code key=value}: {@code
   *     addresses=wire}, {@code type=UINT=uint32}, {@code writable=true}. An option that the sheet
   *     turns out not to need does no harm
   */
  ConvertedSheet convert(byte[] file, List<String> options);

  /**
   * A ready table for one model of device.
   *
   * @param name such as {@code sdm630}
   * @param title the maker and model
   * @param shipped whether it came with Ferrule, and so has not been tried on hardware
   * @param table the CSV text
   */
  record Template(String name, String title, boolean shipped, String table) {}

  /**
   * The result of a conversion.
   *
   * @param table the CSV text; empty if there is an error or an open question
   * @param error why the file cannot be converted; else empty
   * @param leftOut the rows and columns that are not in the table, one sentence for each cause
   * @param notes what else the user should know about how the sheet was read
   * @param sheets the names of a workbook's sheets; empty for a text file
   */
  record ConvertedSheet(
      String table,
      String error,
      List<Question> questions,
      List<String> leftOut,
      List<String> notes,
      List<String> sheets) {}

  /**
   * Something that the sheet leaves open. Choosing a sheet or a column can raise new questions.
   *
   * @param option the key of the option that answers it, such as {@code order}
   */
  record Question(String option, String text, List<Answer> answers) {}

  /**
   * One possible answer.
   *
   * @param option what to add to the options, such as {@code order=CDAB}
   * @param meaning a few words for the user
   */
  record Answer(String option, String meaning) {}
}
