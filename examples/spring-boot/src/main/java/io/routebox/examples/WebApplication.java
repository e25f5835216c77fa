package io.routebox.examples;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.dubbo.config.annotation.DubboReference;
import org.apache.dubbo.config.spring.ReferenceBean;
import org.apache.dubbo.config.spring.context.annotation.EnableDubbo;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** A Dubbo consumer whose code knows nothing of Routebox. */
@SpringBootApplication
@EnableDubbo
public class WebApplication {
  @Bean
  @DubboReference(timeout = 20_000)
  ReferenceBean<Greeter> greeter() {
    return new ReferenceBean<>();
  }

  @Bean
  @DubboReference(timeout = 20_000)
  ReferenceBean<Cashier> cashier() {
    return new ReferenceBean<>();
  }

  private static List<String> reached(IntFunction<String> service) {
    return IntStream.range(0, 50).mapToObj(service).distinct().sorted().toList();
  }

  /**
   * Makes some calls, and says where they went. With {@code --stay}, it then serves its endpoints
   * until its input ends.
   */
  public static void main(String[] arguments) throws IOException {
    try (ConfigurableApplicationContext context =
        SpringApplication.run(WebApplication.class, arguments)) {
      System.out.println(
          "Greeter reached "
              + reached(context.getBean(Greeter.class)::greet)
              + ", Cashier reached "
              + reached(context.getBean(Cashier.class)::charge)
              + ", in workers: "
              + ProcessHandle.current().children().findAny().isPresent());
      if (List.of(arguments).contains("--stay")) {
        System.out.println(
            "Serving on port " + context.getEnvironment().getProperty("local.server.port"));
        System.in.transferTo(OutputStream.nullOutputStream());
      }
    }
  }
}
