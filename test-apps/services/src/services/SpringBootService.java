package services;

import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.util.List;
import java.util.stream.IntStream;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Spring Boot on Tomcat. A round asks 500 times for a list of orders as JSON. */
@SpringBootApplication
@RestController
public class SpringBootService {
  public record Order(int id, String customer, double total) {}

  @GetMapping("/orders")
  public List<Order> orders() {
    return IntStream.range(0, 200).mapToObj(i -> new Order(i, "customer " + i, i * 1.5)).toList();
  }

  public static void main(String[] arguments) throws Exception {
    String port =
        SpringApplication.run(
                SpringBootService.class, "--server.address=127.0.0.1", "--server.port=0")
            .getEnvironment()
            .getProperty("local.server.port");
    URL orders = URI.create("http://127.0.0.1:" + port + "/orders").toURL();
    Load.serve(
        () -> {
          for (int i = 0; i < 500; i++) {
            try (InputStream in = orders.openStream()) {
              if (!new String(in.readAllBytes()).contains("customer 199")) {
                throw new IllegalStateException("an order is missing");
              }
            }
          }
        });
  }
}
