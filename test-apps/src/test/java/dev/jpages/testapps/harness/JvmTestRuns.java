package dev.jpages.testapps.harness;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;

/** The runs of a {@link JvmTest}. */
final class JvmTestRuns implements TestTemplateInvocationContextProvider {
  @Override
  public boolean supportsTestTemplate(ExtensionContext context) {
    return true;
  }

  @Override
  public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(
      ExtensionContext context) {
    JvmTest test = context.getRequiredTestMethod().getAnnotation(JvmTest.class);
    return IntStream.of(test.jdk())
        .boxed()
        .flatMap(
            jdk ->
                Stream.of(test.variants())
                    .map(
                        variant ->
                            new OneRun(
                                test, jdk == 0 ? Runtime.version().feature() : jdk, variant)));
  }

  private static final class OneRun extends TypeBasedParameterResolver<Target>
      implements TestTemplateInvocationContext {
    private final JvmTest test;
    private final int jdk;
    private final String variant;

    OneRun(JvmTest test, int jdk, String variant) {
      this.test = test;
      this.jdk = jdk;
      this.variant = variant;
    }

    @Override
    public String getDisplayName(int index) {
      return "JDK " + jdk + " " + variant;
    }

    @Override
    public List<Extension> getAdditionalExtensions() {
      return List.of(this);
    }

    @Override
    public Target resolveParameter(ParameterContext parameter, ExtensionContext context) {
      List<String> flags =
          Stream.concat(Stream.of(test.flags()), Stream.of(variant.split(" ")))
              .filter(flag -> !flag.isEmpty())
              .toList();
      Target target = Target.start(List.of(), Jdk.of(jdk), flags, test.main(), test.args());
      // The store closes it after the test.
      context.getStore(ExtensionContext.Namespace.GLOBAL).put(this, target);
      return target;
    }
  }
}
