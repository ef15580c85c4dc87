<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
		xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>dev.loopmonitor</groupId>
		<artifactId>loop-monitor</artifactId>
		<version>0.1.0-SNAPSHOT</version>
	</parent>

	<artifactId>monitor-support</artifactId>
	<name>Loop Monitor Support</name>
	<description>What the Hastur client and the Termite logger share. Not API for applications.</description>

	<properties>
		<maven.javadoc.skip>true</maven.javadoc.skip>
		<!-- The tests of races need the optimising compiler. -->
		<tests.jit />
	</properties>

	<dependencies>
		<dependency>
			<groupId>org.jspecify</groupId>
			<artifactId>jspecify</artifactId>
		</dependency>
		<dependency>
			<groupId>org.jctools</groupId>
			<artifactId>jctools-core</artifactId>
			<version>4.0.7</version>
		</dependency>
		<dependency>
			<groupId>tools.jackson.core</groupId>
			<artifactId>jackson-core</artifactId>
		</dependency>
		<dependency>
			<groupId>io.micrometer</groupId>
			<artifactId>micrometer-core</artifactId>
			<optional>true</optional>
		</dependency>
	</dependencies>

	<build>
		<plugins>
			<plugin>
				<artifactId>maven-jar-plugin</artifactId>
				<configuration>
					<archive>
						<manifestEntries>
							<Automatic-Module-Name>dev.loopmonitor.support</Automatic-Module-Name>
						</manifestEntries>
					</archive>
					<!-- A second build must not start from the shaded jar of the first. -->
					<forceCreation>true</forceCreation>
				</configuration>
			</plugin>
			<!-- JCTools is a named module, which an application on the module path would have to add by hand. -->
			<plugin>
				<artifactId>maven-shade-plugin</artifactId>
				<executions>
					<execution>
						<phase>package</phase>
						<goals>
							<goal>shade</goal>
						</goals>
						<configuration>
							<minimizeJar>true</minimizeJar>
							<artifactSet>
								<includes>
									<include>org.jctools:jctools-core</include>
								</includes>
							</artifactSet>
							<relocations>
								<relocation>
									<pattern>org.jctools</pattern>
									<shadedPattern>dev.loopmonitor.support.jctools</shadedPattern>
								</relocation>
							</relocations>
							<filters>
								<filter>
									<artifact>org.jctools:jctools-core</artifact>
									<excludes>
										<exclude>module-info.class</exclude>
										<exclude>META-INF/MANIFEST.MF</exclude>
									</excludes>
								</filter>
							</filters>
						</configuration>
					</execution>
				</executions>
			</plugin>
			<plugin>
				<artifactId>maven-enforcer-plugin</artifactId>
				<executions>
					<execution>
						<id>no-spring</id>
						<goals>
							<goal>enforce</goal>
						</goals>
						<configuration>
							<rules>
								<bannedDependencies>
									<excludes>
										<exclude>org.springframework*</exclude>
									</excludes>
								</bannedDependencies>
							</rules>
						</configuration>
					</execution>
				</executions>
			</plugin>
		</plugins>
	</build>
</project>
