package dev.loopmonitor.loop.internal.sampling;

import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.Deflater;

import dev.loopmonitor.loop.Latches;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.dispatch.Workers;
import dev.loopmonitor.loop.internal.jvm.JvmDiagnostics;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Sampling under the serial collector, in a JVM of its own. */
class SerialCollectorTests {

	@Test
	void samplingAThreadThatHoldsOffTheCollectorDoesNotHangTheJvm() throws Exception {
		Process jvm = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
				"-XX:+UseSerialGC", "-Xmx64m", "-cp", System.getProperty("java.class.path"),
				Compressing.class.getName())
			.redirectError(ProcessBuilder.Redirect.INHERIT)
			.redirectOutput(ProcessBuilder.Redirect.DISCARD)
			.start();
		try {
			assertThat(jvm.waitFor(2, TimeUnit.MINUTES)).as("the JVM ended").isTrue();
			assertThat(jvm.exitValue()).isZero();
		}
		finally {
			jvm.destroyForcibly();
		}
	}

	/** Native compression pins its arrays, and no collection starts until it returns. */
	static final class Compressing {

		static volatile byte[] garbage;

		private Compressing() {
		}

		public static void main(String[] args) {
			byte[] noise = new byte[256 << 10];
			new Random(1).nextBytes(noise);
			Thread loop = repeating(() -> {
				Deflater deflater = new Deflater();
				deflater.setInput(noise);
				deflater.deflate(new byte[noise.length]);
				deflater.end();
			});
			repeating(() -> garbage = new byte[1024]);
			MonitorLog log = new MonitorLog(Runnable::run);
			SampleBudget budget = new SampleBudget(System::nanoTime);
			StackSampler sampler = new StackSampler(true, budget, new JvmDiagnostics(log.health()), Runnable::run, log);
			AtomicInteger stacks = new AtomicInteger();
			while (stacks.get() < 300) {
				budget.refill();
				sampler.sample(loop, true, SampleBudget.Need.NEW_LOOP, () -> true, (stack) -> stacks.incrementAndGet());
				Latches.sleep(3);
			}
		}

		private static Thread repeating(Runnable step) {
			Thread thread = Workers.daemon("work", () -> {
				while (true) {
					step.run();
				}
			});
			thread.start();
			return thread;
		}

	}

}
