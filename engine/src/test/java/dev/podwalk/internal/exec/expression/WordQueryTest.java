package dev.podwalk.internal.exec.expression;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordQueryTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          The Wren's nest.      | nest wren          | true
          The wren              | wren nest          | false
          wrens                 | wren               | false
          lawrence              | wren*              | false
          wrench wren           | wren               | true
          wren nesting          | wren nest*         | true
          wren nest             | wre* nest*         | true
          wrens nest            | wren nest*         | false
          nest, wren            | wren,nest          | true
          a winter-wren sings   | "winter wren" sings| true
          wren in winter        | "winter wren"      | false
          winter winter wren    | "winter wren"      | true
          a winter              | "winter wren"      | false
          winter wrens          | "winter wren"      | false
          winter wrens          | "winter wren*"     | true
          winter wrens          | "winter wren"*     | true
          wren in winter        | “winter wren”      | false
          winter wren           | "winter wren       | true
          wren                  | wren OR robin      | false
          wren                  | ``                 | false
          wren                  | * "" ?!            | false
          ``                    | wren               | false
          Café-Crème            | CREME cafe         | true
          cafe                  | café               | true
          cafe\u0301s           | cafés              | true
          Straße                | STRASSE            | true
          Łódź Tromsø Œuvre     | lodz tromso oeuvre | true
          İstanbul ılık         | istanbul ILIK      | true
          ΟΔΟΣ                  | οδός               | true
          ﬁne ＡＢＣ            | fine abc           | true
          nest\u00ADing         | nesting            | true
          Podwalk™🐦2024        | podwalk 2024       | true
          שָׁלוֹם               | שלום               | true
          किताब                 | कताब               | false
          किताब                 | कि*                | true
          私は東京に住む        | 東京               | true
          京の東                | 東京               | false
          京の東                | 東 京              | true
          新しいiPhoneを買う    | iphone             | true
          がき                  | かき               | false
          ｶﾞｲﾄﾞ                 | ガイド             | true
          ภาษาไทยง่าย           | ไทย                | true
          한국어 공부           | 한국*              | true
          한국어                | 하*                | false
          """)
  void findsWordsWhateverTheirCaseAndAccents(String label, String search, boolean expected) {
    assertThat(WordQuery.parse(search).matches(label)).isEqualTo(expected);
  }
}
