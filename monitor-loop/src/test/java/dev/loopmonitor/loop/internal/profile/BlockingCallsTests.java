package dev.loopmonitor.loop.internal.profile;

import java.util.stream.IntStream;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.profile.BlockingCalls.Call;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class BlockingCallsTests {

	private static final int NATIVE = -2;

	private static final Call WRITE = call("java.io.RandomAccessFile", "writeBytes", true);

	private static final Call QUERY = call("sun.nio.ch.Net", "poll", true);

	private final BlockingCalls calls = new BlockingCalls();

	private static Call call(String type, String method, boolean application) {
		return new Call(new StackTraceElement(type, method, null, NATIVE),
				new StackTraceElement("shop.Shop", "checkout", "Shop.java", 12), application);
	}

	private boolean late(Call call, Activity activity, String route) {
		return this.calls.addBlocked(call, activity, route, false, 1);
	}

	@ParameterizedTest
	@CsvSource({ "java.io.RandomAccessFile, writeBytes, IO", "sun.nio.ch.FileDispatcherImpl, force0, IO",
			"java.lang.Thread, sleep, WAITING", "java.lang.Thread, sleepNanos0, WAITING",
			"jdk.internal.misc.Unsafe, park, LOCK" })
	void callTooBriefForAStackIsBelievedFromItsFourth(String type, String method, Activity activity) {
		assertThat(IntStream.range(0, 5).mapToObj((i) -> late(call(type, method, true), activity, "GET /")))
			.containsExactly(false, false, false, true, true);
	}

	@ParameterizedTest
	@CsvSource({ "java.util.zip.Deflater, deflateBytesBytes, true, IO",
			"sun.nio.ch.SocketDispatcher, write0, false, IO", "java.io.FileOutputStream, writeBytes, true, WAITING",
			"java.lang.Thread, sleep, true, IO" })
	void callThatCannotBeTheBlockingOneIsNeverBelieved(String type, String method, boolean application,
			Activity activity) {
		assertThat(IntStream.range(0, 100).filter((i) -> late(call(type, method, application), activity, "GET /")))
			.isEmpty();
	}

	@Test
	void writeThatGetsTheLateStacksOfAQueryIsNotBelievedButOneInAnotherRouteIs() {
		for (int i = 0; i < 20; i++) {
			IntStream.range(0, 4).forEach((stack) -> this.calls.addBlocked(QUERY, Activity.IO, "GET /price", true, 1));
			assertThat(late(WRITE, Activity.IO, "GET /price")).isFalse();
		}
		assertThat(IntStream.range(0, 4).filter((i) -> late(WRITE, Activity.IO, "POST /audit"))).containsExactly(3);
	}

	@Test
	void computingJoinsOnlyTheApplicationsCallsThatBlockAsARule() {
		Call netty = call("io.netty.channel.unix.FileDescriptor", "writeAddress", false);
		this.calls.addBlocked(WRITE, Activity.IO, null, true, 1);
		assertThat(this.calls.addComputing(WRITE, 1)).isEqualTo(Activity.COMPUTING);
		for (int i = 0; i < 5; i++) {
			this.calls.addBlocked(WRITE, Activity.IO, null, true, 1);
			this.calls.addBlocked(netty, Activity.IO, null, true, 1);
		}
		assertThat(this.calls.addComputing(WRITE, 1)).isEqualTo(Activity.IO);
		assertThat(this.calls.addComputing(netty, 1)).isEqualTo(Activity.COMPUTING);
		assertThat(this.calls.addComputing(WRITE, 50)).isEqualTo(Activity.COMPUTING);
	}

}
