package dev.podwalk.internal.sparql.algebra;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Writes operations for people. */
public final class Printer {
  private static final Pattern IRI = Pattern.compile("<[^<>\\s]+[/#]([^<>\\s/#]+/?)>");

  private Printer() {}

  /** The whole tree as one S-expression. */
  public static String inline(Op op) {
    return op.inputs().stream()
        .map(input -> " " + inline(input))
        .collect(joining("", "(" + label(op), ")"));
  }

  /** One operation without its inputs. */
  public static String label(Op op) {
    return op.accept(new Labels());
  }

  /** Cuts each IRI in a label down to its last segments. */
  public static String abbreviate(String label) {
    return IRI.matcher(label).replaceAll(":$1");
  }

  private static final class Labels implements OpVisitor<String> {
    @Override
    public String visit(Op.Pattern op) {
      return words(op.terms());
    }

    @Override
    public String visit(Op.TripleTermPattern op) {
      return op.term() + " is " + new TripleTerm(op.subject(), op.predicate(), op.object());
    }

    @Override
    public String visit(Op.GraphNames op) {
      return "graphs " + op.graph();
    }

    @Override
    public String visit(Op.Nodes op) {
      return "nodes " + op.node();
    }

    @Override
    public String visit(Op.Closure op) {
      return "path "
          + op.start()
          + " "
          + op.end()
          + " "
          + op.repeat().name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @Override
    public String visit(Op.Table op) {
      return "values " + words(op.variables());
    }

    @Override
    public String visit(Op.Service op) {
      return "service " + op.endpoint() + " " + op.body();
    }

    @Override
    public String visit(Op.Join op) {
      return "join" + filters(op.filters());
    }

    @Override
    public String visit(Op.Union op) {
      return "union";
    }

    @Override
    public String visit(Op.LeftJoin op) {
      return "optional" + filters(op.filters());
    }

    @Override
    public String visit(Op.Minus op) {
      return "minus";
    }

    @Override
    public String visit(Op.Extend op) {
      return "bind " + op.variable() + " " + op.value();
    }

    @Override
    public String visit(Op.Group op) {
      return ("group " + words(op.keys())).strip();
    }

    @Override
    public String visit(Op.Order op) {
      return "order " + words(op.expressions());
    }

    @Override
    public String visit(Op.Project op) {
      return ("project " + words(op.variables())).strip();
    }

    @Override
    public String visit(Op.Distinct op) {
      return "distinct";
    }

    @Override
    public String visit(Op.Slice op) {
      return "offset "
          + op.offset()
          + (op.limit() == Op.Slice.UNLIMITED ? "" : " limit " + op.limit());
    }
  }

  private static String filters(List<Expression> filters) {
    return filters.isEmpty() ? "" : " filter " + words(filters);
  }

  private static String words(List<?> items) {
    return items.stream().map(Object::toString).collect(joining(" "));
  }
}
