package dev.loopmonitor.benchmarks.service.frequent;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.security.MessageDigest;
import java.sql.PreparedStatement;
import java.sql.SQLException;

/**
 * The guilty code. Each method is one statement, so a tool that names the method has
 * named the line.
 */
public final class ShortCalls {

	private ShortCalls() {
	}

	static void query(PreparedStatement statement) throws SQLException {
		statement.execute();
	}

	static void sleep(int millis) throws InterruptedException {
		Thread.sleep(millis);
	}

	static void lock(Object monitor, int[] counter) {
		synchronized (monitor) {
			counter[0]++;
		}
	}

	static void write(RandomAccessFile syncedFile, byte[] record) throws IOException {
		syncedFile.write(record);
	}

	static void compute(MessageDigest digest, byte[] block, long endNanos) {
		while (System.nanoTime() - endNanos < 0) {
			digest.update(block);
		}
	}

}
