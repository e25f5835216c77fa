<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.routebox</groupId>
    <artifactId>routebox-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>audits</artifactId>
  <description>Probes generated from the catalogs: what each entry costs, and whether it agrees with the plain runtime.</description>

  <properties>
    <module.name>io.routebox.audits</module.name>
    <module.mayUse>io.routebox:*,org.apache.dubbo:*</module.mayUse>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <!-- These tests compute enough for the optimising compiler. -->
    <test.jvm>-Xmx512m</test.jvm>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>engine-worker</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>router</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>engine-js</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>engine-groovy</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>engine-ruby</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <version>2.15.0</version>
    </dependency>
    <!-- The plain runtimes, and the classes that the library stands in for. -->
    <dependency>
      <groupId>org.openjdk.nashorn</groupId>
      <artifactId>nashorn-core</artifactId>
      <version>15.7</version>
    </dependency>
    <dependency>
      <groupId>org.jruby</groupId>
      <artifactId>jruby-stdlib</artifactId>
      <version>9.4.14.0</version>
    </dependency>
    <dependency>
      <groupId>org.apache.groovy</groupId>
      <artifactId>groovy-json</artifactId>
      <version>${groovy.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.groovy</groupId>
      <artifactId>groovy-dateutil</artifactId>
      <version>${groovy.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.dubbo</groupId>
      <artifactId>dubbo</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>cli</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
