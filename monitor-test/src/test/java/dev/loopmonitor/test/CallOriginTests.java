package dev.loopmonitor.test;

import java.util.List;
import java.util.stream.Stream;

import dev.loopmonitor.loop.stall.Cause;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class CallOriginTests {

	// Each stack is innermost first.
	@ParameterizedTest
	@CsvSource(delimiter = '|',
			textBlock = """
					APPLICATION   | IO      | java.net.Socket.read org.postgresql.Stream.receive shop.Stock.find
					APPLICATION   | IO      | java.net.Socket.read shop.Stock.find reactor.core.Map.onNext
					APPLICATION   | IO      | java.net.Socket.read shop.Stock$$Lambda$7.call reactor.core.Callable.subscribe
					APPLICATION   | IO      | java.io.FileOutputStream.write ch.qos.logback.FileAppender.append shop.Stock.find
					APPLICATION   | IO      | java.io.FileInputStream.read java.security.KeyStore.load shop.Keys.load
					APPLICATION   | WAITING | java.lang.Object.wait io.netty.channel.DefaultChannelPromise.sync shop.Stock.find
					APPLICATION   | WAITING | jdk.internal.misc.Unsafe.park reactor.core.Mono.block shop.Stock.find
					APPLICATION   | LOCK    | shop.Stock.find
					APPLICATION   | LOCK    | java.util.Hashtable.get shop.Stock.find
					APPLICATION   | LOCK    | com.zaxxer.Pool.borrow com.zaxxer.Source.getConnection shop.Stock.find
					INTERNAL_LOCK | LOCK    | java.util.concurrent.locks.Lock.lock io.netty.Arena.allocate io.netty.Pool.buffer shop.Stock.find
					INTERNAL_LOCK | LOCK    | java.util.concurrent.Queue.offer java.util.concurrent.Executor.execute shop.Stock.find
					LIBRARY       | IO      | java.io.FileInputStream.read org.lib.Encoder.encode reactor.core.Map.onNext shop.Tracer.onNext
					LIBRARY       | WAITING | java.lang.Thread.sleep org.lib.Handler.write io.netty.channel.AbstractChannelHandlerContext.write shop.Codec.send
					LIBRARY       | WAITING | java.lang.Thread.sleep org.lib.Task.run java.util.concurrent.ThreadPoolExecutor.runWorker shop.Threads.run
					ROUTINE       | IO      | sun.nio.ch.SocketChannelImpl.write io.netty.channel.NioSocketChannel.doWrite shop.Codec.send
					ROUTINE       | IO      | sun.nio.ch.SocketChannelImpl.write grpc.shaded.io.netty.Channel.doWrite shop.Codec.send
					ROUTINE       | IO      | java.io.FileInputStream.read java.security.SecureRandom.nextBytes java.util.UUID.randomUUID shop.Ids.next
					ROUTINE       | LOCK    | sun.nio.ch.EPollSelectorImpl.clearInterrupt sun.nio.ch.SelectorImpl.select io.netty.channel.NioIoHandler.run
					""")
	void decidesFromTheStack(CallOrigin expected, Cause cause, String stack) {
		assertThat(origin(cause, "target", stack, false)).isEqualTo(expected);
	}

	@Test
	void printingIsRoutineUnlessItGoesToAFile() {
		String stack = "java.io.FileOutputStream.write java.io.PrintStream.println shop.Stock.find";
		assertThat(origin(Cause.IO, null, stack, false)).isEqualTo(CallOrigin.ROUTINE);
		assertThat(origin(Cause.IO, "audit.log", stack, false)).isEqualTo(CallOrigin.APPLICATION);
	}

	@Test
	void aStackThatIsCutShortOfTheCallerIsUnknown() {
		assertThat(origin(Cause.IO, "target", "java.net.Socket.read org.postgresql.Stream.receive", true))
			.isEqualTo(CallOrigin.UNKNOWN);
	}

	private static CallOrigin origin(Cause cause, String target, String stack, boolean truncated) {
		List<StackTraceElement> frames = Stream.of(stack.split(" ")).map((frame) -> {
			int dot = frame.lastIndexOf('.');
			return new StackTraceElement(frame.substring(0, dot), frame.substring(dot + 1), null, 1);
		}).toList();
		return CallOrigin.of(new BlockingCall(1, "loop", cause, target, null, frames, truncated),
				(type) -> type.startsWith("shop.") && !type.contains("$$"));
	}

}
