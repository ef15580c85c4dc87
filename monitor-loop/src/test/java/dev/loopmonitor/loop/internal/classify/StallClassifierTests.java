package dev.loopmonitor.loop.internal.classify;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.stack.Sample;
import dev.loopmonitor.loop.internal.stack.Trace;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import dev.loopmonitor.loop.stall.Cause;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class StallClassifierTests {

	private static final long MILLI = 1_000_000;

	private final TraceReader reader = new TraceReader(List.of("shop"), (type, method) -> null, null);

	/**
	 * Times are milliseconds by activity. A stack is its activity and its method, with a
	 * star if it is loading a class, and stands for an equal share of that activity.
	 */
	@ParameterizedTest(name = "{0}")
	@CsvSource(delimiter = '|',
			textBlock = """
					computing                       | SPAN  | COMPUTING 300                    | COMPUTING a              | CPU           | a
					sleeping                        | SPAN  | WAITING 300, COMPUTING 2         | WAITING a                | WAITING       | a
					the largest part gives the line | SPAN  | IO 200, COMPUTING 150            | IO a, COMPUTING b        | IO            | a
					no stack                        | SPAN  | LOCK 300                         |                          | LOCK          |
					stacks that disagree            | SPAN  | COMPUTING 300                    | COMPUTING a, COMPUTING b | CPU           |
					just over the threshold         | SPAN  | COMPUTING 45, UNKNOWN 6          | COMPUTING a              | CPU           | a
					a collection                    | SPAN  | COMPUTING 45, GC 900             | COMPUTING a              | GC            |
					tipped over by a collection     | SPAN  | COMPUTING 48, GC 6               | COMPUTING a              | GC            |
					a block beside a collection     | SPAN  | WAITING 850, GC 150              | WAITING a                | WAITING       | a
					a stop signal                   | SPAN  | COMPUTING 1, PAUSED 700          |                          | PAUSED        |
					a short span without a CPU      | SPAN  | COMPUTING 35, RUNNABLE 300       | COMPUTING a              | STARVED       |
					a runaway without a CPU         | SPAN  | COMPUTING 1500, RUNNABLE 8500    | COMPUTING a              | CPU           | a
					over the threshold in CPU time  | SPAN  | COMPUTING 55, RUNNABLE 2000      | COMPUTING a              | CPU           | a
					a sleep, and then no CPU        | SPAN  | WAITING 100, RUNNABLE 400        | WAITING a                | WAITING       | a
					a CPU quota                     | SPAN  | COMPUTING 10, THROTTLED 80       | COMPUTING a              | STARVED       |
					a wait to allocate              | SPAN  | LOCK 20, GC 200                  | LOCK a                   | GC            |
					a first query                   | SPAN  | CLASS_LOADING 400, IO 100        | CLASS_LOADING b*, IO a   | IO            | a
					a first, short query            | SPAN  | CLASS_LOADING 400, IO 30         | CLASS_LOADING b*, IO a   | CLASS_LOADING |
					cold code                       | SPAN  | CLASS_LOADING 400, COMPUTING 120 | CLASS_LOADING b* x2, COMPUTING a | CLASS_LOADING | b
					a first, long computation       | SPAN  | CLASS_LOADING 400, COMPUTING 300 | CLASS_LOADING b*, COMPUTING a | CPU      | a
					a flood of queries              | FLOOD | IO 350, COMPUTING 50             | IO a x5, COMPUTING b     | IO            | a
					a short flood of queries        | FLOOD | IO 35, COMPUTING 8, RUNNABLE 14  | IO a x4                  | IO            | a
					nobody looked                   | SPAN  | UNKNOWN 300                      |                          | UNKNOWN       |
					a glimpse of a lock             | SPAN  | LOCK 20, UNKNOWN 400             | LOCK a                   | UNKNOWN       |
					loading, by the count           | SPAN  | CLASS_LOADING 60                 | CLASS_LOADING a          | CLASS_LOADING | a
					loading, by the stack           | SPAN  | IO 300                           | IO a*                    | CLASS_LOADING | a
					other threads load classes      | SPAN  | CLASS_LOADING 500                | CLASS_LOADING a x3       | CPU           | a
					a flood of one task             | FLOOD | COMPUTING 400                    | COMPUTING a x6           | FLOOD         | a
					a flood with too few stacks     | FLOOD | COMPUTING 60                     | COMPUTING a x3           | FLOOD         |
					a flood of many tasks           | FLOOD | COMPUTING 400                    | COMPUTING a x5, COMPUTING b x4 | FLOOD   |
					a starved flood                 | FLOOD | COMPUTING 60, RUNNABLE 240       | COMPUTING a x6           | STARVED       |
					a probe behind computing        | PROBE | COMPUTING 300                    | COMPUTING a              | CPU           |
					a probe behind a sleep          | PROBE | WAITING 300                      | WAITING a                | WAITING       | a
					""")
	void verdict(String name, StallKind kind, String millis, String stacks, Cause cause, String method) {
		assertVerdict(kind, millis, stacks, null, cause, method);
	}

	@ParameterizedTest(name = "{0}")
	@CsvSource(delimiter = '|', textBlock = """
			its one stack agrees       | IO 90        | IO a        | IO a x8           | IO    | a
			its one stack disagrees    | IO 90        | IO b        | IO a x8           | IO    |
			no stack, and one line     | IO 90        |             | IO a x8           | IO    | a
			no stack, and two lines    | IO 90        |             | IO a x7, IO b x2  | IO    |
			no stack of its cause      | WAITING 90   |             | IO a x8           | WAITING |
			computing, with a stack    | COMPUTING 90 | COMPUTING a | COMPUTING a x8    | FLOOD | a
			computing, without a stack | COMPUTING 90 |             | COMPUTING a x8    | FLOOD |
			""")
	void floodUsesTheStacksAroundIt(String name, String millis, String stacks, String pooled, Cause cause,
			String method) {
		assertVerdict(StallKind.FLOOD, millis, stacks, pooled, cause, method);
	}

	/** With no cause, the span is no stall. The computing threshold is 1,000 ms. */
	@ParameterizedTest(name = "{0}")
	@CsvSource(delimiter = '|', textBlock = """
			computing                     | SPAN  | COMPUTING 1000              | COMPUTING a            |         |
			computing without a CPU       | SPAN  | COMPUTING 300, RUNNABLE 600 |                        |         |
			a collection                  | SPAN  | COMPUTING 10, GC 300        |                        |         |
			loading classes               | SPAN  | CLASS_LOADING 200, IO 100   | IO a*                  |         |
			computing and a short wait    | SPAN  | COMPUTING 300, WAITING 30   | WAITING a              |         |
			a short wait and a collection | SPAN  | WAITING 45, GC 10           | WAITING a              |         |
			nobody looked                 | SPAN  | UNKNOWN 300                 |                        |         |
			a probe behind computing      | PROBE | COMPUTING 300               |                        |         |
			sleeping                      | SPAN  | WAITING 48, COMPUTING 3     | WAITING a              | WAITING | a
			a lock                        | SPAN  | LOCK 60                     | LOCK a                 | LOCK    | a
			a query amid computing        | SPAN  | COMPUTING 800, IO 60        | COMPUTING b, IO a      | IO      | a
			a probe behind a sleep        | PROBE | WAITING 300                 | WAITING a              | WAITING | a
			long computing                | SPAN  | COMPUTING 1100              | COMPUTING a            | CPU     | a
			long computing and a sleep    | SPAN  | COMPUTING 3000, WAITING 60  | COMPUTING a, WAITING b | CPU     | a
			long only for want of a CPU   | SPAN  | COMPUTING 300, RUNNABLE 900 | COMPUTING a            | STARVED |
			long only for a collection    | SPAN  | COMPUTING 900, GC 300       | COMPUTING a            | GC      |
			""")
	void verdictOnAScheduler(String name, StallKind kind, String millis, String stacks, Cause cause, String method) {
		StallEvidence evidence = evidence(kind, 1000 * MILLI, millis, stacks, null);
		assertThat(StallClassifier.isStall(evidence)).isEqualTo(cause != null);
		if (cause != null) {
			assertVerdict(evidence, cause, method);
		}
	}

	private void assertVerdict(StallKind kind, String millis, String stacks, String pooled, Cause cause,
			String method) {
		StallEvidence evidence = evidence(kind, 0, millis, stacks, pooled);
		assertThat(StallClassifier.isStall(evidence)).isTrue();
		assertVerdict(evidence, cause, method);
	}

	private StallEvidence evidence(StallKind kind, long computingThreshold, String millis, String stacks,
			String pooled) {
		ActivityTimes times = new ActivityTimes();
		for (String part : millis.split(", ", -1)) {
			String[] words = part.split(" ", -1);
			times.add(Activity.valueOf(words[0]), Long.parseLong(words[1]) * MILLI);
		}
		return new StallEvidence(kind, 50 * MILLI, computingThreshold, times, samples(stacks), samples(pooled), 0,
				null);
	}

	private static void assertVerdict(StallEvidence evidence, Cause cause, String method) {
		Verdict verdict = StallClassifier.classify(evidence);
		assertThat(verdict.cause()).isEqualTo(cause);
		assertThat((verdict.blame() != null) ? verdict.blame().site().element().getMethodName() : null)
			.isEqualTo(method);
		assertThat(verdict.breakdown().parts().values().stream().mapToLong(Duration::toNanos).sum())
			.isEqualTo(evidence.times().total());
	}

	private List<Sample> samples(String stacks) {
		List<Sample> samples = new ArrayList<>();
		for (String part : (stacks != null) ? stacks.split(", ", -1) : new String[0]) {
			String[] words = part.split(" ", -1);
			StackTraceElement inner = words[1].endsWith("*") ? frame("java.lang.ClassLoader", "loadClass")
					: frame("org.lib.Client", "send");
			Trace trace = this.reader
				.read(new StackTraceElement[] { inner, frame("shop.Shop", words[1].replace("*", "")) });
			int copies = (words.length > 2) ? Integer.parseInt(words[2].substring(1)) : 1;
			samples.addAll(Collections.nCopies(copies, new Sample(trace, Activity.valueOf(words[0]), 0, MILLI)));
		}
		return samples;
	}

	private static StackTraceElement frame(String type, String method) {
		return new StackTraceElement(type, method, "File.java", 1);
	}

}
