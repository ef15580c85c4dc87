package dev.loopmonitor.autoconfigure.termite;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.OutputStreamAppender;
import dev.loopmonitor.termite.TermiteLogger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.MDC;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.boot.logging.logback.StructuredLogEncoder;
import org.springframework.core.env.Environment;
import org.springframework.core.env.StandardEnvironment;

import static org.assertj.core.api.Assertions.assertThat;

/** Data whose keys Spring Boot's structured formats also write. */
class StructuredLoggingTests {

	private final ByteArrayOutputStream log = new ByteArrayOutputStream();

	@ParameterizedTest
	@CsvSource({ "ecs, message, data_message", "ecs, log.level, data_log_level", "ecs, @timestamp, data_@timestamp",
			"ecs, level, level", "ecs, error, error", "logstash, message, data_message",
			"logstash, level, data_level" })
	void onlyAKeyThatClashesIsRenamed(String format, String key, String written) {
		assertThat(dropsOf(format, Map.of(key, "mine", "vat", 7))).isZero();
		assertThat(lines()).singleElement().satisfies((line) -> {
			assertThat(line.path("message").asString()).isEqualTo("tick");
			assertThat(line.path(written).asString()).isEqualTo("mine");
			assertThat(line.path("vat").asInt()).isEqualTo(7);
		});
	}

	@Test
	void keysThatClashWithEachOtherAreBothWritten() {
		assertThat(dropsOf("ecs", Map.of("user", "ann", "user.id", 7))).isZero();
		assertThat(lines()).singleElement().asString().contains("\"data_user\":\"ann\"", "\"data_user_id\":7");
	}

	@Test
	void anEventThatNoRenamingSavesIsCounted() {
		MDC.put("message", "from the MDC");
		try {
			assertThat(dropsOf("ecs", Map.of())).isOne();
		}
		finally {
			MDC.clear();
		}
		assertThat(lines()).isEmpty();
	}

	private long dropsOf(String format, Map<String, ?> data) {
		LoggerContext context = new LoggerContext();
		context.putObject(Environment.class.getName(), new StandardEnvironment());
		StructuredLogEncoder encoder = new StructuredLogEncoder();
		encoder.setContext(context);
		encoder.setFormat(format);
		encoder.start();
		OutputStreamAppender<ILoggingEvent> appender = new OutputStreamAppender<>();
		appender.setContext(context);
		appender.setEncoder(encoder);
		appender.setOutputStream(this.log);
		appender.start();
		context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
		TermiteLogger logger = TermiteLogger.builder().sinks().build();
		try (logger) {
			logger.addLogger(context.getLogger("termite"));
			logger.warn("tick", data);
		}
		return logger.dropped();
	}

	private List<JsonNode> lines() {
		return this.log.toString(StandardCharsets.UTF_8).lines().map(JsonMapper.shared()::readTree).toList();
	}

}
