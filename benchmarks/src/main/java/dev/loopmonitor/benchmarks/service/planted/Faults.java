package dev.loopmonitor.benchmarks.service.planted;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;
import java.util.zip.Deflater;

import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import reactor.core.publisher.Mono;

/** Code that must not run on an event loop. Each method is the culprit of its case. */
final class Faults {

	private static final Pattern BACKTRACKING = Pattern.compile("(.*a){8}b");

	private static final int[] NUMBERS = new Random(1).ints(20_000).toArray();

	/** Receives results, so that the JIT keeps the work. */
	static volatile long sink;

	private static volatile long stepsPerMilli = 20_000;

	private Faults() {
	}

	static void sleep(int millis) throws InterruptedException {
		Thread.sleep(millis);
	}

	static void future(int millis) throws InterruptedException, ExecutionException {
		CompletableFuture<Boolean> result = new CompletableFuture<>();
		Backstage.after(millis, () -> result.complete(true));
		result.get();
	}

	static void socket(int millis) throws IOException {
		try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
				Socket client = new Socket(server.getInetAddress(), server.getLocalPort())) {
			Backstage.after(millis, () -> server.accept().close());
			sink = client.getInputStream().read();
		}
	}

	static void pipe(int millis) throws IOException {
		Process child = new ProcessBuilder("sleep", Double.toString(millis / 1e3)).start();
		sink = child.getInputStream().read();
	}

	static void monitor(int millis) {
		Object monitor = new Object();
		AtomicBoolean held = new AtomicBoolean();
		Backstage.after(0, () -> {
			synchronized (monitor) {
				held.set(true);
				Thread.sleep(millis);
			}
		});
		Backstage.spinUntil(held::get);
		synchronized (monitor) {
			held.set(false);
		}
	}

	static void lock(int millis) {
		Lock lock = new ReentrantLock();
		AtomicBoolean held = new AtomicBoolean();
		Backstage.after(0, () -> {
			lock.lock();
			try {
				held.set(true);
				Thread.sleep(millis);
			}
			finally {
				lock.unlock();
			}
		});
		Backstage.spinUntil(held::get);
		lock.lock();
		try {
			held.set(false);
		}
		finally {
			lock.unlock();
		}
	}

	static void regex(int millis) {
		long end = deadline(millis);
		while (System.nanoTime() < end) {
			sink = BACKTRACKING.matcher("a".repeat(16)).matches() ? 1 : 0;
		}
	}

	static void hash(int millis) throws GeneralSecurityException {
		long end = deadline(millis);
		while (System.nanoTime() < end) {
			sink = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
				.generateSecret(new PBEKeySpec("example".toCharArray(), new byte[16], 2000, 256))
				.getEncoded()[0];
		}
	}

	static void deflate(int millis) {
		long end = deadline(millis);
		byte[] input = new byte[1 << 18];
		byte[] output = new byte[1 << 19];
		new Random(1).nextBytes(input);
		while (System.nanoTime() < end) {
			Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION);
			deflater.setInput(input);
			deflater.finish();
			sink = deflater.deflate(output);
			deflater.end();
		}
	}

	static void spin(int millis) {
		long end = deadline(millis);
		while (System.nanoTime() < end) {
			Thread.onSpinWait();
		}
	}

	/**
	 * Runs one loop with no call in it. It cannot read a clock, so it takes its length
	 * from its speed in the call before.
	 */
	static void countedLoop(int millis) {
		int steps = (int) Math.min(Integer.MAX_VALUE - 1, stepsPerMilli * millis);
		long start = Backstage.cpuNanos();
		long value = 1;
		for (int i = 0; i < steps; i++) {
			value = (value ^ (value >>> 29)) * 0x9e3779b97f4a7c15L + i;
		}
		sink = value;
		stepsPerMilli = Math.max(20_000, steps * 1_000_000L / Math.max(1, Backstage.cpuNanos() - start));
	}

	static Mono<?> flood(Executor loop, int millis) {
		return Mono.create((done) -> {
			for (int i = 0; i < millis; i++) {
				loop.execute(() -> {
					// Only time on the CPU counts. With a deadline, a task that the
					// sampler had preempted would end before its stack was taken.
					long last = System.nanoTime();
					for (long worked = 0; worked < 1_000_000;) {
						long now = System.nanoTime();
						worked += Math.min(now - last, 10_000);
						last = now;
					}
				});
			}
			loop.execute(done::success);
		});
	}

	static void sort(int millis) {
		long end = deadline(millis);
		while (System.nanoTime() < end) {
			int[] numbers = NUMBERS.clone();
			Arrays.sort(numbers);
			sink = numbers[0];
		}
	}

	static void hang(int millis) throws InterruptedException {
		sink = new CountDownLatch(1).await(millis, TimeUnit.MILLISECONDS) ? 1 : 0;
	}

	static void file() throws IOException {
		try (InputStream input = new FileInputStream(System.getProperty("java.home") + "/release")) {
			sink = input.read(new byte[1024]);
		}
	}

	/** Returns the task behind which a bystander waits. */
	static Runnable neighbour(int millis) {
		return () -> {
			try {
				Thread.sleep(millis);
			}
			catch (InterruptedException ex) {
				Thread.currentThread().interrupt();
			}
		};
	}

	private static long deadline(int millis) {
		return System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
	}

}
