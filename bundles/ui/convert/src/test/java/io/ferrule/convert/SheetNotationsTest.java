package io.ferrule.convert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.table.TableSources.ConvertedSheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each way in which sheets say a thing. In the cases, ¶ ends a line. */
class SheetNotationsTest {
  private static String lines(String text) {
    return text.replace('¶', '\n') + "\n";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Acme meter¶¶Register;Parameter;Data Type¶40001;a;U16 | addresses=references | name,address,type¶a,holding:0,uint16
          name,address,type¶a,40001,U16 | addresses=wire area=input | name,address,type¶a,input:40001,uint16
          name,address,type¶a,3000,Signed 16 | addresses=one-based area=holding | name,address,type¶a,holding:2999,int16
          name,address,type¶a,0x0102,u16¶b,0103H,16-bit signed | area=input | name,address,type¶a,input:258,uint16¶b,input:259,int16
          name,address,type¶a,0010,u16¶b,001A,u16 | area=input | name,address,type¶a,input:16,uint16¶b,input:26,uint16
          name,Address (hex),type¶a,10,u16 | area=input | name,address,type¶a,input:16,uint16
          Name,Address,,Type¶,Dec,Hex,¶a,16,10,u16 | addresses=wire area=input | name,address,type¶a,input:16,uint16
          name,address,type¶a,400702.3,Boolean¶b,300001,Short | `` | name,address,type,bit¶a,holding:701,bool,3¶b,input:0,int16,
          name,address,type¶a,4x0001,word¶b,0x0002,bool | `` | name,address,type¶a,holding:0,uint16¶b,coil:1,bool
          name,address,type¶a,40001.0,u16¶b,40002.0,u16 | addresses=references | name,address,type¶a,holding:0,uint16¶b,holding:1,uint16
          name,address,type¶a,"40,001",u16¶b,17,bool | addresses=references | name,address,type¶a,holding:0,uint16¶b,coil:16,bool
          name,address,type¶a,40001-02,UINT¶b,40003~40006,Long | addresses=references order=CDAB | name,address,type,order¶a,holding:0,uint32,CDAB¶b,holding:2,int64,CDAB
          name,address,type,FC¶a,0,u16,03/06/16¶b,0,u16,0x04¶c,0,bit,2¶d,0,,01H | `` | name,address,type¶a,holding:0,uint16¶b,input:0,uint16¶c,discrete:0,bool¶d,coil:0,bool
          Name,Address,Type,Format¶a,0,Input Register,floatbe¶b,2,Holding,int32sw | `` | name,address,type,order¶a,input:0,float32,ABCD¶b,holding:2,int32,CDAB
          Input registers¶name,address,type¶a,0,u16¶Holding registers¶type,name,address¶s16,b,0 | area=input | name,address,type¶a,input:0,uint16¶b,holding:0,int16
          Function,Type,Data type,Address¶a,RO,U16,0 | area=input | name,address,type¶a,input:0,uint16
          name,address,type,words,signed¶a,0,Integer,1,yes¶b,1,Integer,2,no | area=input order=ABCD | name,address,type,order¶a,input:0,int16,¶b,input:1,uint32,ABCD
          name,address,type,size¶a,0,u16,2¶b,1,String,8 | area=input | name,address,type¶a,input:0,uint16¶b,input:1,string(8)
          name,address,type,length¶a,0,u16,1¶b,1,String,8 | area=input | name,address,type¶a,input:0,uint16¶b,input:1,string(16)
          name,address,type¶a,0,char[8]¶b,4,u16 | area=input | name,address,type¶a,input:0,string(8)¶b,input:4,uint16
          name,address,type¶a,0-3,u16 | area=input | name,address,type,count¶a,input:0,uint16,4
          name,address,type,word swap¶a,0,float,yes¶b,2,float,no | area=input | name,address,type,order¶a,input:0,float32,CDAB¶b,input:2,float32,ABCD
          name,address,type¶a,0,floatle | area=input type=floatle=float32:DCBA | name,address,type,order¶a,input:0,float32,DCBA
          Point Name,Modbus Register,Point Address¶a,>H,0¶b,>f,1 | area=input | name,address,type,order¶a,input:0,uint16,¶b,input:1,float32,ABCD
          name,address,bit¶a,0,0¶b,,4-7 | area=input | name,address,type,bit¶a,input:0,uint16,0¶b,input:0,uint16,4..7
          name,address,type,unit¶a,0,u16,0.1kWh¶b,1,u16,"0,01 Hz"¶c,2,u16,V/10¶d,3,u16,m3¶e,4,u16,1/min | area=input | name,address,type,scale,unit¶a,input:0,uint16,0.1,kWh¶b,input:1,uint16,0.01,Hz¶c,input:2,uint16,0.1,V¶d,input:3,uint16,,m3¶e,input:4,uint16,,1/min
          name,address,type,unit¶a,0,u16,0=Off;1=On¶b,1,u16,0-100% | area=input | name,address,type,description¶a,input:0,uint16,0=Off;1=On¶b,input:1,uint16,0-100%
          name,address,type,gain,unit¶a,0,u16,100,V¶b,1,u16,10,0.1A | area=input factor=divides | name,address,type,scale,unit¶a,input:0,uint16,0.01,V¶b,input:1,uint16,0.1,A
          name,address,type,scale¶a,0,u16,-2¶b,1,u16,0 | area=input factor=power-of-ten | name,address,type,scale¶a,input:0,uint16,0.01¶b,input:1,uint16,
          name,address,type,gain¶a,0,u16,"1,000" | area=input factor=divides decimal=point | name,address,type,scale¶a,input:0,uint16,0.001
          name,address,type,scale,offset¶a,0,u16,1/10,-40 | area=input | name,address,type,scale,offset¶a,input:0,uint16,0.1,-40
          name,address,offset,type¶a,40001,0,u16¶b,40003,2,u16 | addresses=references | name,address,type¶a,holding:0,uint16¶b,holding:2,uint16
          name,address,type,format¶a,0,U16,FIX2¶b,1,U16,ENUM | area=input | name,address,type,scale¶a,input:0,uint16,0.01¶b,input:1,uint16,
          name,address,type,Scaling,Raw Low,Raw High,Scaled Low,Scaled High¶a,0,u16,Linear,4000,20000,0,100 | area=input | name,address,type,scale,offset¶a,input:0,uint16,0.00625,-25
          name,address,type,sf¶w,0,int16,w_sf¶w_sf,1,int16, | area=input | name,address,type,exponent¶w,input:0,int16,w_sf¶w_sf,input:1,int16,
          name,address,type¶a,0,u16¶a,1,u16¶online,2,u16¶=x/y,3,u16 | area=input | name,address,type¶a 0,input:0,uint16¶a 1,input:1,uint16¶online 2,input:2,uint16¶'=x-y,input:3,uint16
          name,address,type,R/W¶a,0,u16,R/W¶b,1,u16,W | area=holding | name,address,type¶a,holding:0,uint16
          name,address,type,R/W¶a,0,u16,R/W¶b,1,u16,W¶c,0,s16,RW | area=holding writable=true | name,address,type,access¶a,holding:0,uint16,rw¶b,holding:1,uint16,w¶c,holding:0,int16,
          name,address,type¶a,400001,u16¶Total,100001, | `` | name,address,type¶a,holding:0,uint16
          Metric,Modbus address (dec),Modbus address (hex),Type¶---,:-:,:-:,:-:¶a,"15,16","f,10","U_DWORD (LW,HW)" | addresses=wire area=input column=Modbus~address~(dec)=address | name,address,type,order¶a,input:15,uint32,CDAB
          Nimi,Osoite,Laji¶a,0,u16 | area=input column=Osoite=address column=Nimi=name | name,address,type¶a,input:0,uint16
          name,slave,address,type¶a,1,0,u16¶b,2,0,u16 | area=input unit=2 | name,address,type¶b,input:0,uint16
          """)
  void whatASheetStatesIsUnderstood(String sheet, String options, String table) {
    assertThat(Sheets.table(Sheets.convert(lines(sheet), options))).isEqualTo(lines(table));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          name,address,type,gain¶a,40001,Long,10 | addresses area type order factor
          name,address,type,fc¶a,100,UINT,3 | addresses type order
          name,address,type,fc¶a,0,16-bit integer,3 | type
          name,address,type,fc¶a,0,string[6],3 | type
          name,address,type,fc¶a,0,floatle,3 | type
          name,address,type,fc,endian¶a,0,float,3,little | order
          name,address,type,fc,unit¶a,0,u16,3,V x10 | factor
          name,address,type,fc,resolution¶a,0,u16,3,"1,000" | decimal
          name,address,type,fc,decimals¶a,0,u16,3,1 | column
          name,address,type,fc,k¶a,0,u16,3,1¶b,1,u16,3,10 | column
          name,address,type,register type¶a,0,u16,3 | column
          name,address,register,type,fc¶a,0,1,u16,3 | column
          """)
  void allThatASheetLeavesOpenIsAskedAtOnce(String sheet, String options) {
    ConvertedSheet result = Sheets.convert(lines(sheet), "");
    assertThat(Sheets.asked(result)).containsExactlyInAnyOrder(options.split(" ", -1));
    assertThat(result.table()).isEmpty();
    assertThat(Sheets.rows(Sheets.table(Sheets.withFirstAnswers(lines(sheet).getBytes(UTF_8)))))
        .isNotEmpty();
  }

  @Test
  void theExampleOfAReferenceIsARealOne() {
    ConvertedSheet result = Sheets.convert("name,address,type\na,30000,u16\nb,30016,u16", "");

    assertThat(result.questions().get(0).answers().get(0).meaning()).isEqualTo("30016 is input:15");
  }

  @Test
  void everyRowAndColumnThatIsLeftOutIsListed() {
    ConvertedSheet result =
        Sheets.convert(
            """
            Acme
            name,address,type,len,page,formula
            a,0,u16,1,7,
            Reserved,1,u16,1,7,
            Reserved,2,u16,1,7,
            b,3,u16,2,7,
            c,5,in16,1,7,
            d,see text,u16,1,7,
            e,65535,u32,2,7,
            f,8,u16,1,7,x*2
            g,9,u16,1,7,,8
            Energy
            h,10,u16,1,7,
            """,
            "area=input order=ABCD");

    assertThat(Sheets.rows(Sheets.table(result))).hasSize(2);
    assertThat(result.leftOut())
        .containsExactlyInAnyOrder(
            "Columns \"page\", \"(column 7)\"",
            "Line 1: above the column titles",
            "Lines 4-5: reserved",
            "Line 6: the type uint16 takes 1, but the row has 2 registers",
            "Line 7: the type \"in16\" is not known; to keep it, add --type with \"in16=TYPE\"",
            "Line 8: the address is not a number or a range that Ferrule knows",
            "Line 9: column address: the row runs past the last address, input:65535",
            "Line 10: has a formula; to keep it, add --column with \"formula=decode\" or \"formula=ignore\"",
            "Line 11: more cells than titles; put quotes around text that holds the separator",
            "Line 12: no address");
  }
}
