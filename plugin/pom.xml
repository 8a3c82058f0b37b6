<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>bokhap</groupId>
  <artifactId>bokhap</artifactId>
  <version>0.1.0</version>
  <description>One build makes the plugin for one engine. build.sh sets the properties below and finds a JDK.</description>

  <properties>
    <engine>elasticsearch</engine>
    <engine.version>8.19.21</engine.version>
    <engine.major>8</engine.major>
    <!-- The descriptor's line that says which versions take the zip. -->
    <engine.fit>${engine}.version=${engine.version}</engine.fit>
    <lucene.major>9</lucene.major>
    <maven.compiler.release>17</maven.compiler.release>
    <!-- For the tests only, which run against the two default engines. -->
    <lucene.version>9.12.2</lucene.version>

    <adapter.sources>src/adapter</adapter.sources>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2025-01-01T00:00:00Z</project.build.outputTimestamp>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.${engine}</groupId>
      <artifactId>${engine}</artifactId>
      <version>${engine.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <directory>target/${engine}-${engine.version}</directory>
    <sourceDirectory>src/core</sourceDirectory>
    <testSourceDirectory>src/test</testSourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.13.0</version>
        <configuration>
          <proc>none</proc>
          <compilerArgs>
            <!-- The engines' jars name annotations and paths that they do not bring along. -->
            <arg>-Xlint:all,-classfile,-path</arg>
            <arg>-Werror</arg>
          </compilerArgs>
        </configuration>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/core</root>
                <root>${project.basedir}/src/lucene${lucene.major}</root>
                <root>${project.basedir}/${adapter.sources}</root>
                <root>${project.basedir}/src/${engine}</root>
                <root>${project.basedir}/src/${engine}${engine.major}</root>
              </compileSourceRoots>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.2</version>
        <configuration>
          <argLine>-XX:TieredStopAtLevel=1 -Dtests.seed=${tests.seed} -Dtests.asserts=true</argLine>
          <workingDirectory>${project.build.directory}</workingDirectory>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.2</version>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <id>zip</id>
            <phase>package</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <copy file="packaging/plugin-descriptor.properties" todir="${project.build.directory}" overwrite="true">
                  <filterchain><expandproperties/></filterchain>
                </copy>
                <delete file="${project.build.directory}/plugin.zip"/>
                <zip destfile="${project.build.directory}/plugin.zip">
                  <fileset dir="${project.build.directory}" includes="${project.build.finalName}.jar plugin-descriptor.properties"/>
                  <fileset dir="packaging/${engine}"/>
                </zip>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>opensearch</id>
      <activation><property><name>engine</name><value>opensearch</value></property></activation>
      <properties>
        <adapter.sources>target/${engine}-${engine.version}/adapter</adapter.sources>
      </properties>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>rename</id>
                <phase>generate-sources</phase>
                <goals><goal>run</goal></goals>
                <configuration>
                  <target>
                    <delete dir="${adapter.sources}"/>
                    <copy todir="${adapter.sources}" encoding="UTF-8" preservelastmodified="true">
                      <fileset dir="src/adapter"/>
                      <filterchain>
                        <replacestring from="org.elasticsearch.core.TimeValue" to="org.opensearch.common.unit.TimeValue"/>
                        <replaceregex
                            pattern="org\.elasticsearch\.(action\.Action(Listener|Response)|rest|xcontent|index\.(Index|shard\.ShardId)|common\.(bytes|io|unit|ParsingException|settings\.SecureString))\b"
                            replace="org.opensearch.core.\1"/>
                        <replacestring from="org.elasticsearch.common.component" to="org.opensearch.common.lifecycle"/>
                        <replacestring from="org.elasticsearch" to="org.opensearch"/>
                        <replacestring from="ElasticsearchStatusException" to="OpenSearchStatusException"/>
                        <replacestring from="SearchExecutionContext" to="QueryShardContext"/>
                      </filterchain>
                    </copy>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>tests</id>
      <activation><property><name>!maven.test.skip</name></property></activation>
      <properties>
        <tests.seed>B0C4A9</tests.seed>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.apache.lucene</groupId>
          <artifactId>lucene-test-framework</artifactId>
          <version>${lucene.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
