<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.routebox</groupId>
    <artifactId>routebox-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>routebox-spring-boot-starter</artifactId>
  <description>The Dubbo adapter, its meters, a health indicator and an Actuator endpoint, for Spring Boot 2.7, 3 and 4.</description>

  <properties>
    <module.name>io.routebox.spring.dubbo</module.name>
    <module.mayUse>io.routebox:documents,io.routebox:engine-api,io.routebox:terms,io.routebox:sandbox-policies,io.routebox:router,io.routebox:router-dubbo,io.routebox:metrics-micrometer,io.routebox:routebox-spring,org.apache.dubbo:*:*:*:provided</module.mayUse>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>router-dubbo</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.dubbo</groupId>
      <artifactId>dubbo</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>routebox-spring</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
