<?xml version="1.0" encoding="UTF-8"?>
<!-- No parent, so that importing this sets the versions of Routebox's modules and nothing else. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>io.routebox</groupId>
  <artifactId>routebox-bom</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>The versions of Routebox's modules.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.routebox</groupId>
        <artifactId>documents</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.routebox</groupId>
        <artifactId>engine-api</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.routebox</groupId>
        <artifactId>engine-support</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.routebox</groupId>
        <artifactId>sandbox-policies</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.routebox</groupId>
        <artifactId>router</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.routebox</groupId>
        <artifactId>router-dubbo</artifactId>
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
        <groupId>io.routebox</groupId>
        <artifactId>engine-worker</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.routebox</groupId>
        <artifactId>engine-testkit</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>io.routebox</groupId>
        <artifactId>metrics-micrometer</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <!-- Lets "mvn spotless:apply" run from the root. -->
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
      </plugin>
    </plugins>
  </build>
</project>
