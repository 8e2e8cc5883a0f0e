package dev.podwalk.solid.internal;

import dev.podwalk.PodwalkException;
import dev.podwalk.RowMappingException;
import dev.podwalk.internal.base.terms.TermSyntax;
import dev.podwalk.internal.base.text.Excerpt;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.time.DateTimeException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.jspecify.annotations.Nullable;

/** Makes a record of a row: each component from the column of its name. Thread-safe. */
public final class RecordMapper<R extends Record> implements Function<BindingSet, R> {
  private static final int LONGEST_QUOTE = 80;

  private record Column(
      String name, Class<?> type, boolean optional, Function<Value, Object> conversion) {}

  private final Constructor<R> constructor;
  private final List<Column> columns;

  /**
   * @throws IllegalArgumentException if no row of such columns could make the record
   */
  public RecordMapper(Class<R> type, List<String> available) {
    RecordComponent[] components = type.getRecordComponents();
    this.columns = Stream.of(components).map(component -> columnFor(component, available)).toList();
    try {
      this.constructor =
          type.getDeclaredConstructor(
              Stream.of(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(e);
    }
    if (!constructor.trySetAccessible()) {
      throw new IllegalArgumentException(
          type.getName()
              + " cannot be made from outside its module. Make it public, or open its package");
    }
  }

  private static Column columnFor(RecordComponent component, List<String> available) {
    String name = component.getName();
    String owner = component.getDeclaringRecord().getSimpleName();
    if (!available.contains(name)) {
      throw new IllegalArgumentException(
          owner + " needs the column ?" + name + ", and the query has only " + available);
    }
    boolean optional = component.getType() == Optional.class;
    Class<?> type =
        optional
                && component.getGenericType() instanceof ParameterizedType generic
                && generic.getActualTypeArguments()[0] instanceof Class<?> inner
            ? inner
            : component.getType();
    Function<Value, Object> conversion = Conversions.to(type);
    if (conversion == null) {
      throw new IllegalArgumentException(
          "?"
              + name
              + " cannot become a "
              + component.getGenericType().getTypeName()
              + ". Give "
              + owner
              + " a string, number, time, URI or RDF4J Value, or an Optional of one");
    }
    return new Column(name, type, optional, conversion);
  }

  @Override
  public R apply(BindingSet row) {
    try {
      return constructor.newInstance(
          columns.stream().map(column -> convert(column, row.getValue(column.name()))).toArray());
    } catch (InvocationTargetException e) {
      throw new PodwalkException(
          constructor.getDeclaringClass().getSimpleName()
              + " refuses the row "
              + row
              + ": "
              + e.getCause(),
          e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Object convert(Column column, @Nullable Value term) {
    String type = column.type().getSimpleName();
    if (term == null && column.optional()) {
      return Optional.empty();
    } else if (term == null) {
      throw new RowMappingException(
          column.name(), "is unbound in a row. Make its " + type + " an Optional");
    }
    try {
      Object value = column.conversion().apply(term);
      return column.optional() ? Optional.of(value) : value;
    } catch (IllegalArgumentException
        | ArithmeticException
        | ClassCastException
        | DateTimeException e) {
      String text = term.isTriple() ? TermSyntax.of(term) : term.toString();
      throw new RowMappingException(
          column.name(), "is " + Excerpt.of(text, LONGEST_QUOTE) + ", which is no " + type);
    }
  }
}
