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
    List<URL> classPath = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      classPath.add(Path.of(entry).toUri().toURL());
    }
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader shaded =
        new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
          @Override
          public Enumeration<URL> getResources(String name) throws IOException {
            return name.equals("META-INF/dubbo/" + StateRouterFactory.class.getName())
                ? Collections.emptyEnumeration()
                : super.getResources(name);
          }
        }) {
      Thread.currentThread().setContextClassLoader(shaded);
      assertThatThrownBy(
              () -> shaded.loadClass(FrameworkModel.class.getName()).getConstructor().newInstance())
          .hasStackTraceContaining("Routebox did not replace Dubbo's script router");
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }
}
