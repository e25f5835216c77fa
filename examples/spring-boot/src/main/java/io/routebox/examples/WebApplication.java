package io.routebox.examples;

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

  /** Makes some calls, and says where they went. */
  public static void main(String[] arguments) {
    try (ConfigurableApplicationContext context =
        SpringApplication.run(WebApplication.class, arguments)) {
      Greeter greeter = context.getBean(Greeter.class);
      System.out.println(
          "reached "
              + IntStream.range(0, 50).mapToObj(greeter::greet).distinct().sorted().toList()
              + ", in workers: "
              + ProcessHandle.current().children().findAny().isPresent());
    }
  }
}
