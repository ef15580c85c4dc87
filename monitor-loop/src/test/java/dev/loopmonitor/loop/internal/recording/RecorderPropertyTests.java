package dev.loopmonitor.loop.internal.recording;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** No span is lost or counted twice, whatever the readers do meanwhile. */
class RecorderPropertyTests {

	private static final int SPANS = 200_000;

	@ParameterizedTest
	@CsvSource({ "1, 20", "2, 20", "3, 20", "4, 400", "5, 400" })
	void intervalsAddUpWhileOtherListenersComeAndGo(long seed, int mostLimits) throws InterruptedException {
		Random random = new Random(seed);
		AtomicLong clock = new AtomicLong(random.nextLong() >> 2);
		RecorderGroup group = new RecorderGroup("group", clock::get);
		long[] limits = limits(random, mostLimits);
		GroupHistogram histogram = group.open(limits);
		long[] counts = new long[limits.length + 1];
		long[] nanos = new long[limits.length + 1];
		Random lengths = new Random(seed + 100);
		Thread writer = new Thread(() -> {
			for (int loop = 0; loop < 4; loop++) {
				SpanRecorder recorder = group.newWriter("loop", "test");
				for (int i = 0; i < SPANS / 4; i++) {
					long length = (i % 7 == 0) ? limits[lengths.nextInt(limits.length)] : length(lengths);
					int bucket = (int) Arrays.stream(limits).filter((limit) -> length >= limit).count();
					counts[bucket]++;
					nanos[bucket] += length;
					recorder.next();
					clock.addAndGet(length);
					if (lengths.nextInt(3) == 0) {
						recorder.idle();
						clock.addAndGet(length(lengths));
					}
				}
				recorder.retire();
			}
		});
		Random others = new Random(seed + 200);
		Thread churn = new Thread(() -> {
			while (writer.isAlive()) {
				GroupHistogram other = group.open(limits(others, mostLimits));
				other.read();
				other.close();
				LockSupport.parkNanos(50_000);
			}
		});
		writer.start();
		churn.start();
		BucketTotals last = new BucketTotals(counts.length);
		BucketTotals sum = last;
		for (boolean done = false; !done;) {
			done = !writer.isAlive();
			BucketTotals now = histogram.read();
			BucketTotals interval = now.minus(last);
			for (int i = 0; i < counts.length; i++) {
				// A count without its seconds, or the reverse, would fall outside the
				// limits.
				double low = (i > 0) ? interval.count(i) * (limits[i - 1] / 1e9) : 0;
				double high = interval.count(i) * ((i < limits.length) ? limits[i] / 1e9 : 100);
				assertThat(interval.seconds(i)).isBetween(low * 0.999999, high * 1.000001);
			}
			sum = sum.plus(interval);
			last = now;
		}
		churn.join();
		for (int i = 0; i < counts.length; i++) {
			assertThat(sum.count(i)).isEqualTo(counts[i]);
			assertThat(sum.seconds(i)).isEqualTo(nanos[i] / 1e9);
		}
	}

	@Test
	void aClosedTallyKeepsItsTotals() {
		RecorderGroup group = new RecorderGroup("group", () -> 0);
		GroupHistogram histogram = group.open(new long[] { 5 });
		SpanRecorder recorder = group.newWriter("loop", "test");
		recorder.next();
		recorder.idle();
		histogram.close();
		recorder.next();
		recorder.retire();
		assertThat(histogram.read().count(0)).isEqualTo(1);
	}

	@ParameterizedTest
	@ValueSource(ints = { 1, 7, 1024 })
	void everyRawSpanIsDeliveredOnceInOrderOrCountedAsDropped(int capacity) {
		AtomicLong clock = new AtomicLong();
		SpanRecorder recorder = new RecorderGroup("group", clock::get).newWriter("loop", "test");
		SpanQueue queue = recorder.queueSpans(capacity);
		Thread writer = new Thread(() -> {
			for (int i = 1; i <= SPANS; i++) {
				recorder.next();
				clock.addAndGet(i);
			}
			recorder.idle();
		});
		writer.start();
		List<Long> lengths = new ArrayList<>();
		for (boolean done = false; !done;) {
			done = !writer.isAlive();
			queue.drain((start, length) -> lengths.add((start == length * (length - 1) / 2) ? length : -1));
		}
		assertThat(lengths).isSorted().doesNotContain(-1L).doesNotHaveDuplicates();
		assertThat(lengths.size() + queue.dropped()).isEqualTo(SPANS);
	}

	private static long[] limits(Random random, int most) {
		return IntStream.rangeClosed(0, random.nextInt(most))
			.mapToLong((i) -> length(random))
			.sorted()
			.distinct()
			.toArray();
	}

	private static long length(Random random) {
		return random.nextLong(1L << (1 + random.nextInt(35)));
	}

}
