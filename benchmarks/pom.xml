<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.zhat</groupId>
    <artifactId>zhat-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>benchmarks</artifactId>
  <description>JMH benchmarks and the runs beside Stan</description>

  <dependencies>
    <dependency>
      <groupId>io.zhat</groupId>
      <artifactId>stan-compiler</artifactId>
    </dependency>
  </dependencies>
</project>
