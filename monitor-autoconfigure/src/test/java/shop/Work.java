package shop;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.security.GeneralSecurityException;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.zip.Deflater;

import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** Ways to use a CPU. */
public final class Work {

	private static final long LENGTH_NANOS = 600_000_000;

	private static final Pattern RUNAWAY = Pattern.compile("(.*a){8}b");

	private static final byte[] NOISE = new byte[4 << 20];

	static {
		new Random(1).nextBytes(NOISE);
	}

	private Work() {
	}

	static String hash() throws GeneralSecurityException {
		long start = System.nanoTime();
		while (System.nanoTime() - start < LENGTH_NANOS) {
			SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
				.generateSecret(new PBEKeySpec("secret".toCharArray(), new byte[16], 20_000, 256));
		}
		return "hashed";
	}

	static String compress() {
		byte[] out = new byte[2 * NOISE.length];
		long start = System.nanoTime();
		while (System.nanoTime() - start < LENGTH_NANOS) {
			Deflater deflater = new Deflater(9);
			deflater.setInput(NOISE);
			deflater.finish();
			deflater.deflate(out);
			deflater.end();
		}
		return "compressed";
	}

	static String match(BooleanSupplier released) {
		boolean matched = false;
		while (!released.getAsBoolean()) {
			matched |= RUNAWAY.matcher("a".repeat(18)).matches();
		}
		return "matched " + matched;
	}

	static void tick(long nanos) {
		long start = System.nanoTime();
		while (System.nanoTime() - start < nanos) {
			Thread.onSpinWait();
		}
	}

	static void useCpu(long millis) {
		ThreadMXBean threads = ManagementFactory.getThreadMXBean();
		long start = threads.getCurrentThreadCpuTime();
		while (threads.getCurrentThreadCpuTime() - start < millis * 1_000_000) {
			Thread.onSpinWait();
		}
	}

	public static void call(Runnable work) {
		work.run();
	}

}
