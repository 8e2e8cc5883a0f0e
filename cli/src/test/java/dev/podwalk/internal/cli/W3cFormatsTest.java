package dev.podwalk.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.podwalk.testing.NeedsShared;
import dev.podwalk.testing.W3c;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.ResultSetMgr;
import org.apache.jena.riot.resultset.ResultSetLang;
import org.junit.jupiter.api.Test;

@NeedsShared
class W3cFormatsTest {
  @Test
  void theCsvTsvAndJsonResultTestsPass() throws Exception {
    try (var suite = new W3c()) {
      assertThat(suite.cases("sparql11/manifest-sparql11-results.ttl"))
          .hasSize(10)
          .allSatisfy(test -> check(suite, test));
    }
  }

  private static void check(W3c suite, W3c.Case test) throws IOException {
    String format = test.result().replaceFirst(".*\\.", "");
    String written =
        Cli.run(
                "query",
                test.urls("data").get(0),
                "--only-origin",
                suite.empty(),
                "--follow",
                "none",
                "-f",
                suite.file(test.query()).toString(),
                "-t",
                format,
                "--raw-csv")
            .out();
    InputStream in = new ByteArrayInputStream(written.getBytes(UTF_8));
    if (format.equals("csv")) {
      assertThat(written.replaceAll("_:[\\w-]+", "_:").split("\r\n", -1))
          .containsExactly(suite.text(test.result()).replaceAll("_:\\w+", "_:").split("\\R", -1));
    } else if (written.contains("\"boolean\":")) {
      assertThat(ResultSetMgr.readBoolean(in, ResultSetLang.RS_JSON))
          .isEqualTo(suite.truth(test.result()));
    } else {
      Lang syntax = format.equals("tsv") ? ResultSetLang.RS_TSV : ResultSetLang.RS_JSON;
      W3c.assertSameRows(W3c.rows(ResultSetMgr.read(in, syntax)), suite.rows(test.result()), true);
    }
  }
}
