<?xml version="1.0" encoding="UTF-8"?>
<!-- Outside Routebox's own build: it uses the installed artifacts, as your consumer would. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <version>3.5.16</version>
    <relativePath/>
  </parent>

  <groupId>io.routebox.examples</groupId>
  <artifactId>spring-boot-consumer</artifactId>
  <version>1</version>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.routebox</groupId>
        <artifactId>routebox-bom</artifactId>
        <version>0.1.0</version>
        <scope>import</scope>
        <type>pom</type>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.dubbo</groupId>
      <artifactId>dubbo-spring-boot-starter</artifactId>
      <version>3.3.6</version>
    </dependency>
    <dependency>
      <groupId>org.apache.dubbo</groupId>
      <artifactId>dubbo-zookeeper-curator5-spring-boot-starter</artifactId>
      <version>3.3.6</version>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>router-dubbo</artifactId>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>engine-js</artifactId>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>engine-groovy</artifactId>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>engine-ruby</artifactId>
    </dependency>
    <dependency>
      <groupId>io.routebox</groupId>
      <artifactId>engine-worker</artifactId>
    </dependency>
  </dependencies>

  <build>
    <finalName>consumer</finalName>
    <plugins>
      <plugin>
        <groupId>org.springframework.boot</groupId>
        <artifactId>spring-boot-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
