<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
		xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>com.example</groupId>
		<artifactId>applications</artifactId>
		<version>1</version>
	</parent>

	<artifactId>kotlin-edited</artifactId>
	<description>The Kotlin application after an edit, which shifts its lines and adds lambdas.</description>

	<!-- Each takes the place of the comment in the source that has its name in brackets. -->
	<properties>
		<function>fun added(): List&lt;() -> String> =&#10;listOf({ "one" }, { "two" })&#10;</function>
		<lambda>listOf({ "added" }).forEach { it() }&#10;</lambda>
		<route>GET("/added") { ServerResponse.ok().bodyValueAndAwait("added") }&#10;</route>
	</properties>

	<dependencies>
		<dependency>
			<groupId>org.springframework.boot</groupId>
			<artifactId>spring-boot-starter-webflux</artifactId>
		</dependency>
		<dependency>
			<groupId>org.jetbrains.kotlin</groupId>
			<artifactId>kotlin-reflect</artifactId>
		</dependency>
		<dependency>
			<groupId>org.jetbrains.kotlinx</groupId>
			<artifactId>kotlinx-coroutines-reactor</artifactId>
		</dependency>
	</dependencies>

	<build>
		<sourceDirectory>target/edited</sourceDirectory>
		<plugins>
			<plugin>
				<artifactId>maven-resources-plugin</artifactId>
				<executions>
					<execution>
						<phase>generate-sources</phase>
						<goals>
							<goal>copy-resources</goal>
						</goals>
						<configuration>
							<outputDirectory>target/edited</outputDirectory>
							<delimiters>
								<delimiter>// [*]</delimiter>
							</delimiters>
							<resources>
								<resource>
									<directory>../kotlin/src/main/kotlin</directory>
									<filtering>true</filtering>
								</resource>
							</resources>
						</configuration>
					</execution>
				</executions>
			</plugin>
			<plugin>
				<groupId>org.jetbrains.kotlin</groupId>
				<artifactId>kotlin-maven-plugin</artifactId>
				<configuration>
					<!-- The compiler's daemon would outlive the build. -->
					<useDaemon>false</useDaemon>
				</configuration>
			</plugin>
		</plugins>
	</build>
</project>
