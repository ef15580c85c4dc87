package dev.loopmonitor.termite;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.FileAppender;
import ch.qos.logback.core.encoder.EchoEncoder;
import ch.qos.logback.core.read.ListAppender;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;

class Slf4jMirrorTests {

	private final LoggerContext context = new LoggerContext();

	private final Logger slf4j = this.context.getLogger("shop.stalls");

	private final Listener syslog = Listener.udp();

	private final ByteArrayOutputStream out = new ByteArrayOutputStream();

	private Path file;

	private TermiteLogger logger;

	@BeforeEach
	void open(@TempDir Path directory) {
		this.context.setMDCAdapter(new LogbackMDCAdapter());
		this.file = directory.resolve("a.log");
		this.logger = Loggers.to(this.syslog.syslog(), SinkSettings.of("stdout"), SinkSettings.file(this.file))
			.console(this.out, this.out, false)
			.build();
	}

	@AfterEach
	void close() throws IOException {
		this.context.stop();
		this.logger.close();
		this.syslog.close();
	}

	@Test
	void everySinkGetsItOnceThoughAnAppenderLeadsThereToo() {
		this.logger.serveAppenders();
		attach(new TermiteAppender());
		logBothWays();
		assertThat(this.syslog.received()).singleElement()
			.asString()
			.contains(" shop:loops [")
			.endsWith(" stuck {\"n\":1}");
		assertThat(this.out.toString(StandardCharsets.UTF_8)).isEqualTo("stuck\nhere\n");
		assertThat(this.file).hasContent("stuck\nhere");
		this.slf4j.warn("not mirrored");
		Loggers.flush(this.logger);
		assertThat(this.syslog.received()).hasSize(2);
	}

	@Test
	void theConsoleIsLeftToLogbackWhileLogbackWritesThere() {
		ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
		console.setEncoder(new EchoEncoder<>());
		AsyncAppender async = new AsyncAppender();
		async.addAppender(started(console));
		attach(async);
		logBothWays();
		assertThat(this.out.size()).isZero();
		assertThat(this.file).hasContent("stuck\nhere");
		this.slf4j.setAdditive(false);
		logBothWays();
		this.slf4j.setAdditive(true);
		this.slf4j.setLevel(ch.qos.logback.classic.Level.OFF);
		logBothWays();
		assertThat(this.out.toString(StandardCharsets.UTF_8)).isEqualTo("stuck\nhere\n".repeat(2));
	}

	@Test
	void soAreAFileAndASyslogThatLogbackReaches() {
		FileAppender<ILoggingEvent> sameFile = new FileAppender<>();
		sameFile.setFile(this.file.toString());
		sameFile.setEncoder(new EchoEncoder<>());
		attach(sameFile);
		TermiteAppender sameSyslog = new TermiteAppender();
		sameSyslog.setTransport("udp");
		sameSyslog.setPort(Integer.toString(this.syslog.port()));
		attach(sameSyslog);
		logBothWays();
		sameSyslog.stop();
		assertThat(this.file).hasContent("[WARN] stuck\nhere");
		assertThat(this.syslog.received()).filteredOn((line) -> line.contains("stuck")).hasSize(1);
	}

	@Test
	void anSlf4jSinkDoesNotRepeatIt() {
		ListAppender<ILoggingEvent> log = new ListAppender<>();
		attach(log);
		this.logger.addLogger(this.context.getLogger("termite"));
		logBothWays();
		assertThat(log.list).hasSize(1);
	}

	private void logBothWays() {
		try (Slf4jMirror mirror = this.logger.withComponent("loops").mirror(this.slf4j)) {
			this.slf4j.warn("stuck\nhere");
			mirror.log(Level.WARN, "stuck\nhere", Map.of("n", 1));
		}
		Loggers.flush(this.logger);
	}

	private void attach(Appender<ILoggingEvent> appender) {
		this.context.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(started(appender));
	}

	private Appender<ILoggingEvent> started(Appender<ILoggingEvent> appender) {
		appender.setContext(this.context);
		appender.setName(appender.getClass().getSimpleName());
		appender.start();
		assertThat(appender.isStarted()).isTrue();
		return appender;
	}

}
