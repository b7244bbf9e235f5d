package dev.jpages.testapps.harness;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;

/** The runs of a {@link JvmTest}. */
final class JvmTestRuns implements TestTemplateInvocationContextProvider {
  private static final int MAJOR_VERSION_OFFSET = 6;
  private static final int MAJOR_VERSION_OVER_RELEASE = 44;

  @Override
  public boolean supportsTestTemplate(ExtensionContext context) {
    return true;
  }

  @Override
  public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(
      ExtensionContext context) {
    JvmTest test = context.getRequiredTestMethod().getAnnotation(JvmTest.class);
    return features(test).stream()
        .flatMap(jdk -> Stream.of(test.variants()).map(variant -> new OneRun(test, jdk, variant)));
  }

  private static List<Integer> features(JvmTest test) {
    if (test.jdk().length > 0) {
      return IntStream.of(test.jdk()).boxed().toList();
    }
    if (test.once()) {
      return List.of(Jdk.current().feature());
    }
    int oldest = Math.max(test.from(), releaseOf(test.main()));
    return Jdk.FEATURES.stream().filter(jdk -> jdk >= oldest && jdk <= test.to()).toList();
  }

  /** The feature release that a class was compiled for. */
  private static int releaseOf(Class<?> main) {
    String file = "/" + main.getName().replace('.', '/') + ".class";
    try (DataInputStream in = new DataInputStream(main.getResourceAsStream(file))) {
      in.skipNBytes(MAJOR_VERSION_OFFSET);
      return in.readUnsignedShort() - MAJOR_VERSION_OVER_RELEASE;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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
      // A missing JDK skips the test only if it is noticed before the parameter is resolved.
      BeforeEachCallback needsJdk = context -> Jdk.of(jdk);
      return List.of(needsJdk, this);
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
