<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.routebox</groupId>
    <artifactId>routebox-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>engine-api</artifactId>
  <description>The script engine SPI, the read-only views that rules see, and errors.</description>

  <properties>
    <module.name>io.routebox.engine</module.name>
    <module.mayUse>io.routebox:documents</module.mayUse>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>documents</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
