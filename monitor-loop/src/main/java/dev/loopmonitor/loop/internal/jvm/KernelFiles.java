package dev.loopmonitor.loop.internal.jvm;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** Reads the small text files of Linux's /proc and /sys. */
final class KernelFiles {

	private static final int MAX_BYTES = 2048;

	private KernelFiles() {
	}

	/** Returns the start of a file, or nothing if it cannot be read. */
	static String read(Path file) {
		// A channel would be closed by an interrupt.
		try (InputStream in = new FileInputStream(file.toFile())) {
			byte[] bytes = new byte[MAX_BYTES];
			return new String(bytes, 0, Math.max(0, in.read(bytes)), StandardCharsets.ISO_8859_1);
		}
		catch (IOException | SecurityException ex) {
			return "";
		}
	}

	/** Returns one of the numbers that a file has between spaces, or -1. */
	static long number(Path file, int field) {
		String[] fields = read(file).split(" ", -1);
		try {
			return (fields.length > field) ? Long.parseLong(fields[field]) : -1;
		}
		catch (NumberFormatException ex) {
			return -1;
		}
	}

}
