<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.routebox</groupId>
    <artifactId>routebox-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>examples</artifactId>
  <description>x</description>

  <properties>
    <module.name>io.routebox.examples</module.name>
  </properties>
</project>
