package io.routebox.dubbo;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import org.apache.dubbo.rpc.cluster.router.state.StateRouterFactory;
import org.apache.dubbo.rpc.model.FrameworkModel;
import org.junit.jupiter.api.Test;

class StartupCheckTest {
  @Test
  void dubboDoesNotStartWithoutTheServiceFile() throws Exception {
    assertStartFails(
        null,
        "META-INF/dubbo/" + StateRouterFactory.class.getName(),
        "Routebox did not replace Dubbo's script router");
  }

  @Test
  void oldDubboIsNamedAsTheCause() throws Exception {
    assertStartFails(
        "target/dependency/dubbo-3.2.3.jar",
        "",
        "needs Dubbo 3.2.4 or later, and this is Dubbo 3.2.3");
  }

  private static void assertStartFails(String dubbo, String lostFile, String message)
      throws IOException {
    List<URL> classPath = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      classPath.add(
          Path.of(dubbo != null && entry.matches(".*dubbo-3[\\d.]+jar") ? dubbo : entry)
              .toUri()
              .toURL());
    }
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader shaded =
        new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
          @Override
          public Enumeration<URL> getResources(String name) throws IOException {
            return name.equals(lostFile)
                ? Collections.emptyEnumeration()
                : super.getResources(name);
          }
        }) {
      Thread.currentThread().setContextClassLoader(shaded);
      assertThatThrownBy(
              () -> shaded.loadClass(FrameworkModel.class.getName()).getConstructor().newInstance())
          .hasStackTraceContaining(message);
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }
}
