package io.ferrule.bacnet.application;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Converts between unit symbols, such as kW, and BACnetEngineeringUnits numbers. */
public final class EngineeringUnits {
  public static final int NONE = 95;

  /** Each entry is a number, its usual symbol, and other spellings. An underscore is a space. */
  private static final String TABLE =
      """
      0 m²;1 ft² sqft;2 mA;3 A amp amps amperes;4 ohm ohms Ω;5 V volt volts Vac Vdc;6 kV;7 MV;8 VA
      9 kVA;10 MVA;11 var;12 kvar;13 Mvar;14 °_phase;15 PF cosphi;16 J;17 kJ;18 Wh;19 kWh;20 BTU
      21 therm therms;22 ton-h tonh;23 J/kg;24 BTU/lb;25 cycles/h;26 cycles/min;27 Hz hertz
      28 g/kg;29 %RH RH;30 mm;31 m;32 in inch inches;33 ft feet;34 W/ft²;35 W/m²;36 lm;37 lx lux
      38 fc;39 kg;40 lb lbs;41 ton;42 kg/s;43 kg/min;44 kg/h;45 lb/min;46 lb/h;47 W watt watts
      48 kW kilowatts;49 MW;50 BTU/h BTU/hr BTUh;51 hp;52 TR RT;53 Pa;54 kPa;55 bar barg
      56 psi psig psia psid;57 cmH2O;58 inH2O inWC inWG;59 mmHg;60 cmHg;61 inHg;62 °C C celsius
      63 K °K kelvin;64 °F F fahrenheit;65 °C-days;66 °F-days;67 years;68 months;69 weeks
      70 d day days;71 h hr hrs hour hours;72 min minutes;73 s sec seconds;74 m/s;75 km/h;76 ft/s
      77 ft/min fpm;78 mph;79 ft³;80 m³;81 imp_gal;82 L l liters litres;83 gal;84 cfm ft³/min
      85 m³/s;86 imp_gal/min;87 L/s;88 L/min lpm;89 gpm gal/min;90 °;91 °C/h;92 °C/min;93 °F/h
      94 °F/min;95 _ - none;96 ppm;97 ppb;98 % percent pct;99 %/s;100 1/min;101 1/s;102 psi/°F
      103 rad;104 rpm;118 cm;122 kohm kΩ;123 Mohm MΩ;124 mV;125 kJ/kg;126 MJ;129 kHz;130 MHz
      131 1/h;132 mW;133 hPa;134 mbar;135 m³/h;136 L/h;145 mohm mΩ;146 MWh;147 kBTU;153 N;154 g/s
      157 kBTU/h MBH;159 ms;160 Nm;161 mm/s;163 m/min;165 m³/min;166 m/s²;186 kg/m³;190 µS
      191 ft³/h cfh;192 gph gal/h;193 km;194 µm;195 g;196 mg;197 mL ml;198 mL/s ml/s;199 dB
      203 varh;204 kvarh;205 Mvarh;206 mmH2O;215 mg/L mg/l;217 g/m³;218 mg/m³;219 µg/m³;232 dBA
      233 NTU;234 pH;239 VAh;240 kVAh;241 MVAh
      """;

  private static final Map<Long, String> SYMBOLS = new HashMap<>();
  private static final Map<String, Integer> EXACT = new HashMap<>();
  private static final Map<String, Integer> ANY_CASE = new HashMap<>();

  static {
    for (String entry : TABLE.strip().split("[;\n]", -1)) {
      List<String> words = List.of(entry.split(" ", -1));
      int number = Integer.parseInt(words.get(0));
      SYMBOLS.put((long) number, words.get(1).replace('_', ' ').strip());
      for (String word : words.subList(1, words.size())) {
        String plain = plain(word);
        EXACT.put(plain, number);
        // Case tells milli from mega, and seconds from siemens.
        if (!plain.matches(".|[mM](?!in|ph|3|2|/).*|[uN].")) {
          ANY_CASE.put(plain.toLowerCase(Locale.ROOT), number);
        }
      }
    }
  }

  private EngineeringUnits() {}

  /** The number of a unit; empty if the unit is unknown. Digits are taken as the number itself. */
  public static Optional<Integer> number(String unit) {
    String plain = plain(unit).replaceFirst("^BACnetunit", "");
    if (plain.matches("[0-9]{1,5}")) {
      return Optional.of(Integer.parseInt(plain)).filter(number -> number <= 0xFFFF);
    }
    return Optional.ofNullable(
        EXACT.getOrDefault(plain, ANY_CASE.get(plain.toLowerCase(Locale.ROOT))));
  }

  /** The symbol of a unit. {@link #number} converts it back to the same number. */
  public static String symbol(long number) {
    return SYMBOLS.getOrDefault(number, "BACnet unit " + number);
  }

  private static String plain(String unit) {
    return Normalizer.normalize(unit.replace('º', '°'), Normalizer.Form.NFKC)
        .replace("°", "deg")
        .replace('μ', 'u')
        .replaceAll("[\\s^_]", "");
  }
}
