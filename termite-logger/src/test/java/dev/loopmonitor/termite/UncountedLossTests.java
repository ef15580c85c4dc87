package dev.loopmonitor.termite;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

import org.junit.jupiter.api.Test;
import org.slf4j.event.EventRecordingLogger;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.SubstituteLogger;

import static org.assertj.core.api.Assertions.assertThat;

/** Destinations that lose an event without throwing. */
class UncountedLossTests {

	private static final int EVENTS = 5;

	@Test
	void everyEventForAStdoutWhoseReaderHasGoneIsCounted() throws IOException {
		try (PrintStream stdout = new PrintStream(brokenPipe(), false, StandardCharsets.UTF_8);
				TermiteLogger logger = Loggers.to(SinkSettings.of("stdout"))
					.console(stdout, OutputStream.nullOutputStream(), false)
					.build()) {
			assertThat(dropsOf(logger)).isEqualTo(EVENTS);
		}
	}

	@Test
	void soIsEveryEventForAnAddedWriter() throws IOException {
		try (OutputStream pipe = brokenPipe()) {
			for (Appendable target : List.of(new PrintWriter(pipe, false, StandardCharsets.UTF_8),
					new BufferedWriter(new OutputStreamWriter(pipe, StandardCharsets.UTF_8)))) {
				try (TermiteLogger logger = Loggers.to().build()) {
					logger.addLogger(target);
					assertThat(dropsOf(logger)).isEqualTo(EVENTS);
				}
			}
		}
	}

	@Test
	void anotherLoggingSystemGetsReservedKeysRenamedOnlyUnderAStructuredFormat() {
		Queue<SubstituteLoggingEvent> events = new ConcurrentLinkedQueue<>();
		try (TermiteLogger logger = Loggers.to().build()) {
			logger.addLogger(new EventRecordingLogger(new SubstituteLogger("other", events, false), events));
			logger.info("plain", Map.of("message", 1));
			Loggers.flush(logger);
			System.setProperty("FILE_LOG_STRUCTURED_FORMAT", "ecs");
			logger.info("structured", Map.of("message", 2));
			logger.info("structured", Map.of("messages", 3));
		}
		finally {
			System.clearProperty("FILE_LOG_STRUCTURED_FORMAT");
		}
		assertThat(events).map(SubstituteLoggingEvent::getMessage)
			.containsExactly("message=1 plain", "data_message=2 structured", "messages=3 structured");
	}

	private static long dropsOf(TermiteLogger logger) {
		for (int i = 0; i < EVENTS; i++) {
			logger.info("lost");
			Loggers.flush(logger);
		}
		return logger.dropped();
	}

	private static OutputStream brokenPipe() throws IOException {
		Pipe pipe = Pipe.open();
		pipe.source().close();
		return Channels.newOutputStream(pipe.sink());
	}

}
