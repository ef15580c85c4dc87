<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
		xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<!-- ../run copies this folder out of the checkout, once for each version of Boot, and sets that version here. -->
	<parent>
		<groupId>org.springframework.boot</groupId>
		<artifactId>spring-boot-starter-parent</artifactId>
		<version>4.2.0</version>
		<relativePath />
	</parent>

	<groupId>com.example</groupId>
	<artifactId>applications</artifactId>
	<version>1</version>
	<packaging>pom</packaging>
	<description>Applications that know Loop Monitor only as an installed dependency.</description>

	<modules>
		<module>blockhound</module>
		<module>devtools</module>
		<module>gateway</module>
		<module>grpc</module>
		<module>kotlin</module>
		<module>kotlin-edited</module>
		<module>log4j2-aot</module>
		<module>netty41</module>
		<module>redis</module>
		<module>security</module>
		<module>servlet</module>
		<module>servlet41</module>
		<module>webflux</module>
	</modules>

	<properties>
		<spring-cloud.version>2026.0.0</spring-cloud.version>
	</properties>

	<dependencies>
		<dependency>
			<groupId>dev.loopmonitor</groupId>
			<artifactId>monitor-starter</artifactId>
			<version>0.1.0-SNAPSHOT</version>
		</dependency>
	</dependencies>

	<build>
		<finalName>application</finalName>
		<plugins>
			<plugin>
				<groupId>org.springframework.boot</groupId>
				<artifactId>spring-boot-maven-plugin</artifactId>
			</plugin>
		</plugins>
	</build>
</project>
