package dev.loopmonitor.termite.internal.sink;

import java.io.Console;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;

import ch.qos.logback.core.Context;
import ch.qos.logback.core.OutputStreamAppender;
import org.jspecify.annotations.Nullable;

/**
 * Writes to stdout or stderr, in UTF-8, and never closes it.
 */
public final class ConsoleOutput extends AppenderOutput {

	private final Supplier<OutputStream> stream;

	/**
	 * The stream is asked for at each write, since {@code System.out} can be replaced.
	 */
	public ConsoleOutput(Supplier<OutputStream> stream) {
		this.stream = stream;
	}

	public static boolean stdoutIsTerminal() {
		try {
			// System.console() also demands a terminal on stdin.
			String device = Files.readSymbolicLink(Path.of("/proc/self/fd/1")).toString();
			return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
		}
		catch (IOException | RuntimeException ex) {
			return isTerminal(System.console());
		}
	}

	private static boolean isTerminal(@Nullable Console console) {
		try {
			// From Java 22 on there can be a console without a terminal.
			return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
		}
		catch (ReflectiveOperationException ex) {
			return true;
		}
	}

	@Override
	LineBuffer buffer(Losses losses) {
		return new LineBuffer(losses) {

			@Override
			void drain(ByteBuffer bytes) throws IOException {
				OutputStream target = ConsoleOutput.this.stream.get();
				target.write(bytes.array(), bytes.arrayOffset(), bytes.limit());
				target.flush();
				PrintStreams.check(target);
			}

		};
	}

	@Override
	OutputStreamAppender<byte[]> appender(Context context, LineBuffer buffer) {
		OutputStreamAppender<byte[]> appender = new OutputStreamAppender<>();
		appender.setContext(context);
		appender.setOutputStream(buffer);
		return appender;
	}

}
