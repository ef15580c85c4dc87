package dev.loopmonitor.benchmarks.termite;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import dev.loopmonitor.benchmarks.harness.Bursts;
import dev.loopmonitor.benchmarks.termite.Subject.Kind;

/**
 * One round of {@link LoggerReport}: logs to real files, through Logback and through one
 * kind of Termite.
 */
final class Loggers {

	static final String KIND = "loggers.kind";

	static final String DIRECTORY = "loggers.directory";

	private static final int BURST = 8192;

	private Loggers() {
	}

	public static void main(String[] args) throws Exception {
		Bursts bursts = new Bursts(BURST);
		for (Kind kind : List.of(Kind.valueOf(System.getProperty(KIND)), Kind.LOGBACK)) {
			Path file = Files.createTempFile(Path.of(System.getProperty(DIRECTORY)), kind.name(), ".log");
			bursts.add(kind.title, () -> new Client(Subject.of(kind, file), file));
		}
		bursts.serve();
	}

	private static final class Client implements Bursts.Client {

		private final Subject subject;

		private final Path file;

		private long events;

		Client(Subject subject, Path file) {
			this.subject = subject;
			this.file = file;
		}

		@Override
		public void callBatch() {
			this.subject.logBatch((int) (this.events % BURST));
			this.events += Bursts.BATCH;
		}

		@Override
		public void await(int calls) throws IOException {
			this.subject.settle(this.events);
		}

		@Override
		public long takeArrivals() throws IOException {
			long lines = 0;
			for (byte each : Files.readAllBytes(this.file)) {
				lines += (each == '\n') ? 1 : 0;
			}
			Files.write(this.file, new byte[0]);
			return lines;
		}

	}

}
