<?xml version="1.0" encoding="UTF-8"?>
<!-- Only fetches Nori's jars. benchmarks/nori.py gives the version and compiles the sources beside this file. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>bokhap</groupId>
  <artifactId>nori-peer</artifactId>
  <version>0</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>org.apache.lucene</groupId>
      <artifactId>lucene-analysis-nori</artifactId>
      <version>${lucene.version}</version>
    </dependency>
  </dependencies>
</project>
