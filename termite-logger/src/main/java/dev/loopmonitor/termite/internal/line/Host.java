package dev.loopmonitor.termite.internal.line;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * This machine and process, as log lines name them.
 */
public final class Host {

	public static final long PID = ProcessHandle.current().pid();

	private Host() {
	}

	/** The first call does I/O. */
	public static String name() {
		return Name.VALUE;
	}

	private static final class Name {

		static final String VALUE = Text.token(find(), 255);

		private static String find() {
			try {
				// The JDK would ask the DNS, and fail if the name has no address.
				Path kernel = Path.of("/proc/sys/kernel/hostname");
				return Files.isReadable(kernel) ? Files.readAllLines(kernel).get(0)
						: InetAddress.getLocalHost().getHostName();
			}
			catch (IOException | RuntimeException ex) {
				return System.getenv().getOrDefault("HOSTNAME", "localhost");
			}
		}

	}

}
