package dev.loopmonitor.autoconfigure.loop;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.OutputStreamAppender;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.ManualTime;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.logging.logback.StructuredLogEncoder;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.Environment;
import org.springframework.core.env.StandardEnvironment;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** Checks a stall's entry as Spring Boot's ECS encoder writes it. */
class EcsLoggingTests {

	private final ByteArrayOutputStream written = new ByteArrayOutputStream();

	@Test
	void byDefaultEachFieldHasBothNames() {
		JsonNode entry = entryOfAStall();
		assertThat(entry.at("/loopmonitor/group").asString()).isEqualTo("ecs");
		assertThat(entry.get("loopmonitor").propertyNames()).contains("start", "seconds", "cause")
			.allSatisfy((name) -> assertThat(entry.get(name)).isEqualTo(entry.get("loopmonitor").get(name)));
	}

	@Test
	void withoutBareFieldsAllOfOursAreInOneObject() {
		JsonNode entry = entryOfAStall("loopmonitor.log.bare-fields=false");
		assertThat(entry.propertyNames()).containsOnly("@timestamp", "log", "process", "message", "ecs", "loopmonitor");
		assertThat(entry.at("/loopmonitor/seconds").doubleValue()).isEqualTo(0.9);
	}

	private JsonNode entryOfAStall(String... properties) {
		ManualTime time = new ManualTime(Instant.EPOCH);
		Logger logger = (Logger) LoggerFactory.getLogger("dev.loopmonitor.stalls");
		OutputStreamAppender<ILoggingEvent> appender = ecsAppender();
		logger.addAppender(appender);
		try {
			new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(LoopMonitorAutoConfiguration.class))
				.withBean(LoopMonitorBuilderCustomizer.class, () -> (builder) -> builder.time(time))
				.withPropertyValues(properties)
				.run((context) -> {
					IoEventLoopGroup group = MonitoredLoops.group(context.getBean(LoopMonitor.class), "ecs", 1,
							NioIoHandler.newFactory());
					group.execute(() -> time.spend(Duration.ofMillis(900)));
					await().atMost(RunningShop.PATIENCE).until(() -> text().contains("\"group\":\"ecs\""));
					group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
				});
		}
		finally {
			logger.detachAppender(appender);
		}
		return JsonMapper.shared()
			.readTree(text().lines().filter((line) -> line.contains("\"group\":\"ecs\"")).findFirst().orElseThrow());
	}

	private String text() {
		return this.written.toString(StandardCharsets.UTF_8);
	}

	private OutputStreamAppender<ILoggingEvent> ecsAppender() {
		LoggerContext context = new LoggerContext();
		context.putObject(Environment.class.getName(), new StandardEnvironment());
		StructuredLogEncoder encoder = new StructuredLogEncoder();
		encoder.setContext(context);
		encoder.setFormat("ecs");
		encoder.start();
		OutputStreamAppender<ILoggingEvent> appender = new OutputStreamAppender<>();
		appender.setContext(context);
		appender.setEncoder(encoder);
		appender.setOutputStream(this.written);
		appender.start();
		return appender;
	}

}
