<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.routebox</groupId>
    <artifactId>routebox-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>routebox-spring</artifactId>
  <description>What the Spring starters share: the meters, a health indicator and an Actuator endpoint, for Spring Boot 2.7, 3 and 4.</description>

  <properties>
    <module.name>io.routebox.spring</module.name>
    <module.mayUse>io.routebox:documents,io.routebox:engine-api,io.routebox:terms,io.routebox:sandbox-policies,io.routebox:router,io.routebox:metrics-micrometer</module.mayUse>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>metrics-micrometer</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-actuator</artifactId>
      <version>3.5.16</version>
    </dependency>
    <dependency>
      <!-- Only the types of Boot 4's health indicators, which have moved. -->
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-health</artifactId>
      <version>4.0.10</version>
      <scope>provided</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <!-- Boot's Health carries these annotations, and the compiler warns without them. -->
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-annotations</artifactId>
      <version>2.21</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
