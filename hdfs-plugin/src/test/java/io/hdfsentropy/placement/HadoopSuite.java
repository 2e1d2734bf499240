package io.hdfsentropy.placement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.runners.BlockJUnit4ClassRunner;
import org.junit.runners.model.FrameworkMethod;
import org.junit.runners.model.InitializationError;
import org.junit.runners.model.Statement;

/** Turns one of Hadoop's JUnit 4 classes into Jupiter tests. */
final class HadoopSuite<T> extends BlockJUnit4ClassRunner {
  /** What differs from a run of the suite against stock. */
  interface Fixture<T> {
    T create() throws Exception;

    /** Wraps a case, after the suite's set-up and before its tear-down. */
    void run(T suite, String name, Statement testCase) throws Throwable;
  }

  private final Class<T> type;
  private final Fixture<T> fixture;

  HadoopSuite(Class<T> type, Fixture<T> fixture) throws InitializationError {
    super(type);
    this.type = type;
    this.fixture = fixture;
  }

  Stream<DynamicTest> casesExcept(Set<String> leftOut) {
    assertThat(getChildren()).extracting(FrameworkMethod::getName).containsAll(leftOut);
    return getChildren().stream()
        .filter(method -> !leftOut.contains(method.getName()))
        .map(method -> dynamicTest(method.getName(), () -> methodBlock(method).evaluate()));
  }

  /** The fixture calls the constructor, which may take the name of a policy. */
  @Override
  protected void validateConstructor(List<Throwable> errors) {}

  @Override
  protected Object createTest() throws Exception {
    return fixture.create();
  }

  @Override
  protected Statement methodInvoker(FrameworkMethod method, Object suite) {
    Statement testCase = super.methodInvoker(method, suite);
    return new Statement() {
      @Override
      public void evaluate() throws Throwable {
        fixture.run(type.cast(suite), method.getName(), testCase);
      }
    };
  }
}
