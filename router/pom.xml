<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.routebox</groupId>
    <artifactId>routebox-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>router</artifactId>
  <description>Rule formats, conditions, the rule chain, the caches and the embedding API.</description>

  <properties>
    <module.name>io.routebox.router</module.name>
    <module.mayUse>io.routebox:documents,io.routebox:engine-api,io.routebox:terms,io.routebox:sandbox-policies</module.mayUse>
    <!-- These tests compute enough for the optimising compiler. -->
    <test.jvm>-Xmx512m</test.jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>terms</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>sandbox-policies</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.github.ben-manes.caffeine</groupId>
      <artifactId>caffeine</artifactId>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.1.0</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.dubbo</groupId>
      <artifactId>dubbo</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer-junit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.springframework</groupId>
      <artifactId>spring-core</artifactId>
      <version>5.3.39</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
