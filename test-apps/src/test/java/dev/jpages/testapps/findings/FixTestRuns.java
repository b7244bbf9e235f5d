package dev.jpages.testapps.findings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;

/** The runs of a {@link FixTest}. */
final class FixTestRuns implements TestTemplateInvocationContextProvider {
  @Override
  public boolean supportsTestTemplate(ExtensionContext context) {
    return true;
  }

  @Override
  public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(
      ExtensionContext context) {
    FixTest test = context.getRequiredTestMethod().getAnnotation(FixTest.class);
    return Stream.of(test.alternatives()).map(name -> new OneRun(new Cure(test.finding(), name)));
  }

  private static final class OneRun extends TypeBasedParameterResolver<Cure>
      implements TestTemplateInvocationContext, AfterTestExecutionCallback {
    private final Cure cure;

    OneRun(Cure cure) {
      this.cure = cure;
    }

    @Override
    public String getDisplayName(int index) {
      return cure.finding + " by " + cure.alternative;
    }

    @Override
    public List<Extension> getAdditionalExtensions() {
      return List.of(this);
    }

    @Override
    public Cure resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return cure;
    }

    @Override
    public void afterTestExecution(ExtensionContext context) {
      if (context.getExecutionException().isEmpty()) {
        assertThat(cure.taken).as("the test applied the alternative").isTrue();
      }
    }
  }
}
