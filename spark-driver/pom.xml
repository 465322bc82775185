<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.zhat</groupId>
    <artifactId>zhat-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>spark-driver</artifactId>
  <description>The command line, Spark jobs and the run folder</description>

  <properties>
    <!-- Jackson and Parquet as in this Spark, because tests have them on one class path. zhat.jar relocates both. -->
    <spark.version>4.3.0</spark.version>
    <jackson.version>2.21.2</jackson.version>
    <parquet.version>1.17.0</parquet.version>
    <test.jvm.flags>@${project.basedir}/../conf/jvm.options -XX:+UseSerialGC -XX:TieredStopAtLevel=1
      -Dlog4j2.configurationFile=${project.basedir}/../conf/log4j2.properties</test.jvm.flags>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.zhat</groupId>
      <artifactId>stan-compiler</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <version>${jackson.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <version>${jackson.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.parquet</groupId>
      <artifactId>parquet-format-structures</artifactId>
      <version>${parquet.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <directory>src/main/filtered</directory>
        <filtering>true</filtering>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/zhat.jar</outputFile>
              <artifactSet>
                <excludes>
                  <!-- Every Spark has this very commons-math3. -->
                  <exclude>org.apache.commons:commons-math3</exclude>
                  <exclude>org.jspecify:*</exclude>
                  <exclude>org.slf4j:*</exclude>
                  <exclude>javax.annotation:*</exclude>
                </excludes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/maven/**</exclude>
                    <exclude>META-INF/services/com.fasterxml.*</exclude>
                    <exclude>META-INF/versions/**</exclude>
                  </excludes>
                </filter>
              </filters>
              <!-- Commons RNG keeps its name: users' models are written against it, and Spark has no copy. -->
              <relocations>
                <relocation>
                  <pattern>picocli</pattern>
                  <shadedPattern>io.zhat.shaded.picocli</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>com.fasterxml.jackson</pattern>
                  <shadedPattern>io.zhat.shaded.jackson</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>com.univocity</pattern>
                  <shadedPattern>io.zhat.shaded.univocity</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.objectweb.asm</pattern>
                  <shadedPattern>io.zhat.shaded.asm</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>org.apache.parquet.format</pattern>
                  <shadedPattern>io.zhat.shaded.parquet</shadedPattern>
                </relocation>
                <relocation>
                  <pattern>shaded.parquet.org.apache.thrift</pattern>
                  <shadedPattern>io.zhat.shaded.thrift</shadedPattern>
                </relocation>
              </relocations>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>io.zhat.cli.Main</mainClass>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ApacheNoticeResourceTransformer">
                  <addHeader>false</addHeader>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- The tests that start clusters and kill processes: mvn verify -Pintegration -->
    <profile>
      <id>integration</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <version>3.5.4</version>
            <configuration>
              <argLine>${test.jvm.flags}</argLine>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>integration-test</goal>
                  <goal>verify</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
