<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
		xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<!-- It has no parent, because importing it would then also fix the versions of Spring Boot and its libraries. -->
	<groupId>dev.loopmonitor</groupId>
	<artifactId>monitor-bom</artifactId>
	<version>0.1.0-SNAPSHOT</version>
	<packaging>pom</packaging>
	<name>Loop Monitor BOM</name>
	<description>The versions of Loop Monitor's libraries.</description>

	<dependencyManagement>
		<dependencies>
			<dependency>
				<groupId>dev.loopmonitor</groupId>
				<artifactId>monitor-loop</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.loopmonitor</groupId>
				<artifactId>monitor-netty41</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.loopmonitor</groupId>
				<artifactId>monitor-support</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.loopmonitor</groupId>
				<artifactId>hastur-client</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.loopmonitor</groupId>
				<artifactId>termite-logger</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.loopmonitor</groupId>
				<artifactId>monitor-core</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.loopmonitor</groupId>
				<artifactId>monitor-autoconfigure</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.loopmonitor</groupId>
				<artifactId>monitor-boot3</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.loopmonitor</groupId>
				<artifactId>monitor-starter</artifactId>
				<version>${project.version}</version>
			</dependency>
			<dependency>
				<groupId>dev.loopmonitor</groupId>
				<artifactId>monitor-test</artifactId>
				<version>${project.version}</version>
			</dependency>
		</dependencies>
	</dependencyManagement>

	<build>
		<pluginManagement>
			<plugins>
				<plugin>
					<artifactId>maven-install-plugin</artifactId>
					<version>3.1.4</version>
				</plugin>
				<!-- Without it, "mvn spring-javaformat:apply" fails at this module. -->
				<plugin>
					<groupId>io.spring.javaformat</groupId>
					<artifactId>spring-javaformat-maven-plugin</artifactId>
					<version>0.0.48</version>
				</plugin>
			</plugins>
		</pluginManagement>
	</build>
</project>
