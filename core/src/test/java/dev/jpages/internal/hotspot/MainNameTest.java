package dev.jpages.internal.hotspot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainNameTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          java;-cp;a.jar;shop.Main;--password=x       | shop.Main --password=x | shop.Main
          /opt/jdk/bin/java;-jar;/srv/my app.jar;x    | /srv/my app.jar x      | my app.jar
          java;--add-opens;a/b=c;-m;shop/shop.Main    | shop/shop.Main         | shop/shop.Main
          java;@options;secret                        | shop.Main secret       | shop.Main
          java;@options;secret                        |                        |
          jsvc;-user;tomcat                           |                        |
          """)
  void findsTheMainClassOrJar(String arguments, String javaCommand, String name) {
    assertThat(MainName.of(List.of(arguments.split(";")), javaCommand)).isEqualTo(name);
  }

  @Property(seed = "1", tries = 200)
  void neverTakesAnOptionOrAnArgument(
      @ForAll @Size(max = 4) List<String> properties,
      @ForAll @Size(max = 4) List<@AlphaChars String> arguments) {
    List<String> line = new ArrayList<>(List.of("java"));
    properties.forEach(property -> line.add("-D" + property));
    line.add("shop.Main");
    line.addAll(arguments);
    assertThat(MainName.of(line, null)).isEqualTo("shop.Main");
    assertThat(MainName.of(line, "shop.Main " + String.join(" ", arguments)))
        .isEqualTo("shop.Main");
  }
}
