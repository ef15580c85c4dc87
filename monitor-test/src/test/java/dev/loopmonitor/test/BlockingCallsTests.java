package dev.loopmonitor.test;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.FileAppender;
import ch.qos.logback.core.encoder.EchoEncoder;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.test.shop.Calls;
import dev.loopmonitor.test.shop.Work;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import jdk.jfr.Configuration;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Recording;
import jdk.jfr.RecordingState;
import jdk.jfr.consumer.RecordingFile;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

import static dev.loopmonitor.test.LoopsAssert.assertThatLoops;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

/** Makes real calls on a real loop, under {@link LoopsAssert#doNotBlockDuring}. */
@ExtendWith(LoopMonitorExtension.class)
class BlockingCallsTests {

	@TempDir
	static Path directory;

	private static LoopMonitor monitor;

	private static EventLoopGroup loops;

	private static Thread loopThread;

	private static Calls calls;

	@BeforeAll
	static void start(LoopMonitor supplied) throws Exception {
		monitor = supplied;
		loops = MonitoredLoops.group(monitor, "calls", 1, NioIoHandler.newFactory());
		loopThread = loops.submit(Thread::currentThread).get();
		calls = new Calls(directory);
		// JDK 25 fixes the stack depth at the first recording, which must be the guard's.
		assertThatLoops(monitor).evenIfIdle().doNotBlockDuring(Thread::yield);
	}

	@AfterAll
	static void stop() throws Exception {
		loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
		calls.close();
	}

	@Test
	void namesEachWait() {
		String report = reportOn(() -> {
			onLoop(calls::sleep);
			onLoop(calls::park);
			onLoop(calls::waitOnMonitor);
		});
		assertNames(report, "waiting", "sleep", "park", "waitOnMonitor");
	}

	@Test
	void namesEachContendedLock() {
		String report = reportOn(() -> {
			contend(calls::enterMonitor, Thread.State.BLOCKED);
			contend(calls::takeLock, Thread.State.WAITING);
		});
		assertNames(report, "lock", "enterMonitor", "takeLock");
	}

	@Test
	void namesEachReadAndWrite() {
		String report = reportOn(() -> {
			calls.answer();
			for (ThrowingCallable call : List.<ThrowingCallable>of(calls::readSocket, calls::writeSocket,
					calls::readFile, calls::writeFile, calls::readChannel, calls::writeChannel, calls::forceChannel,
					calls::printToFile, calls::startProcess)) {
				onLoop(call);
			}
		});
		assertNames(report, "io", "readSocket", "writeSocket", "readFile", "writeFile", "readChannel", "writeChannel",
				"forceChannel", "printToFile", "startProcess");
		assertThat(report).contains("On: " + directory.resolve("prices"), "On: 127.0.0.1:");
	}

	@Test
	void namesCallsOnABlockingSocketChannel() {
		assertNames(reportOn(() -> {
			onLoop(calls::readSocketChannel);
			onLoop(calls::writeSocketChannel);
		}), "io", "readSocketChannel", "writeSocketChannel");
	}

	@Test
	void namesAReadThatTimesOut() {
		assertNames(reportOn(() -> onLoop(calls::readUntilTimeout)), "io", "readUntilTimeout");
	}

	@Test
	void failsOnLoggingToAFile() {
		Logger logger = (Logger) LoggerFactory.getLogger("audit");
		FileAppender<ILoggingEvent> appender = new FileAppender<>();
		appender.setContext(logger.getLoggerContext());
		appender.setEncoder(new EchoEncoder<>());
		appender.setFile(directory.resolve("audit.log").toString());
		appender.start();
		logger.addAppender(appender);
		try {
			assertThat(reportOn(() -> onLoop(() -> logger.warn("sold")))).contains("(io)", "audit.log");
		}
		finally {
			logger.detachAndStopAllAppenders();
		}
	}

	@Test
	void namesTheCallerBelowManyLibraryFrames() throws IOException {
		calls.answer();
		assertNames(reportOn(() -> onLoop(calls::readThroughManyFrames)), "io", "readThroughManyFrames");
	}

	@Test
	void failsOnAMethodReference() throws IOException {
		calls.answer();
		assertThat(reportOn(() -> loops.submit(calls.readByReference()).sync())).contains("(io)",
				"a method reference in " + Calls.class.getName());
	}

	@Test
	void givesTheLineAndTheIdOfAStallThere() {
		String stall = catchThrowable(
				() -> assertThatLoops(monitor).doNotStallDuring(() -> onLoop(() -> Work.sleep(400))))
			.getMessage();
		String lineAndId = stall.substring(stall.indexOf(" (waiting) at "), stall.indexOf('\n'));
		assertThat(lineAndId).contains("Work.sleep(Work.java:", "[culprit c");
		assertThat(reportOn(() -> onLoop(() -> Work.sleep(1)))).contains(lineAndId);
	}

	@Test
	void allowsAnIdAMethodOrACaller() {
		ThrowingCallable block = () -> onLoop(() -> calls.park());
		String id = reportOn(block).replaceFirst("(?s).*?\\[culprit (\\w+)].*", "$1");
		assertThatLoops(monitor).allowing(id).doNotBlockDuring(block);
		assertThatLoops(monitor).allowing(getClass(), "allowsAnIdAMethodOrACaller").doNotBlockDuring(block);
		assertThatThrownBy(() -> assertThatLoops(monitor).allowing(Calls.class, "sleep").doNotBlockDuring(block))
			.hasMessageContaining("Calls.park");
	}

	@Test
	void failsOnACallThatHasNotReturnedButNotInTheNextBlock() throws Exception {
		CountDownLatch latch = new CountDownLatch(1);
		String report = reportOn(() -> loops.execute(() -> Work.await(latch)));
		assertThatLoops(monitor).evenIfIdle().doNotBlockDuring(() -> {
			latch.countDown();
			onLoop(Thread::yield);
		});
		assertThat(report).contains("that has not returned (waiting) at dev.loopmonitor.test.shop.Work.await(");
	}

	@Test
	void failsOnAReadThatHasNotReturned() throws IOException {
		String report = reportOn(() -> submit(calls::readSocket));
		calls.answer();
		assertThat(report).contains("that has not returned (io) at dev.loopmonitor.test.shop.Calls.readSocket(");
	}

	@Test
	void seesALoopThatStartsAndEndsInTheBlock() {
		String report = reportOn(() -> {
			EventLoopGroup brief = MonitoredLoops.group(monitor, "brief", 1, NioIoHandler.newFactory());
			brief.submit(calls::park).sync();
			brief.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
		});
		assertNames(report, "waiting", "park");
	}

	@Test
	void seesAProbedThreadButNotItsWaitForWork() throws Exception {
		ExecutorService executor = Executors.newSingleThreadExecutor((task) -> new Thread(() -> task.run(), "probed"));
		try {
			monitor.watch("probed", List.of(executor));
			assertThatLoops(monitor).doNotBlockDuring(() -> executor.submit(Thread::yield).get());
			assertNames(reportOn(() -> executor.submit(calls::park).get()), "waiting", "park");
		}
		finally {
			executor.shutdownNow();
		}
	}

	@Test
	void passesWhatIsNoFault() {
		assertThatLoops(monitor).doNotBlockDuring(() -> {
			calls.sleep();
			CompletableFuture.runAsync(calls::park).get();
			onLoop(calls::enterMonitor);
			onLoop(calls::takeLock);
			onLoop(() -> assertThat(new SocketTimeoutException("made up")).hasNoCause());
			onLoop(ReadsWhileInitialising::touch);
			onLoop(() -> LoggerFactory.getLogger(getClass()).warn("A line for the console"));
			onLoop(() -> System.err.println("Another line for the console"));
			// The JDK buffers its entropy, and this many ids empty the buffer.
			for (int i = 0; i < 100; i++) {
				onLoop(UUID::randomUUID);
			}
		});
	}

	@Test
	void passesNettysIoAboveApplicationCode() throws Exception {
		Channel server = new ServerBootstrap().group(loops)
			.channel(NioServerSocketChannel.class)
			.childHandler(new ChannelInboundHandlerAdapter() {

				@Override
				public void channelRead(ChannelHandlerContext context, Object message) {
					context.writeAndFlush(message).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
				}

			})
			.bind("127.0.0.1", 0)
			.sync()
			.channel();
		try (Socket socket = new Socket()) {
			assertThatLoops(monitor).doNotBlockDuring(() -> {
				socket.connect(server.localAddress());
				socket.getOutputStream().write(7);
				assertThat(socket.getInputStream().read()).isEqualTo(7);
			});
		}
		finally {
			server.close().sync();
		}
	}

	@Test
	void leavesAnotherRecordingWholeAndIsNotThrottledByIt() throws Exception {
		Path dump = directory.resolve("own.jfr");
		try (Recording own = new Recording(Configuration.getConfiguration("default"))) {
			Map<String, String> settings = own.getSettings();
			own.start();
			Work.sleep(31);
			String report = reportOn(() -> onLoop(() -> {
				for (int i = 0; i < 1000; i++) {
					calls.readFile();
				}
			}));
			Work.sleep(32);
			assertThat(report).contains("Calls: 1000,");
			assertThat(FlightRecorder.getFlightRecorder().getRecordings()).containsExactly(own);
			assertThat(own.getState()).isEqualTo(RecordingState.RUNNING);
			assertThat(own.getSettings()).isEqualTo(settings);
			own.dump(dump);
		}
		assertThat(RecordingFile.readAllEvents(dump))
			.filteredOn((event) -> event.getEventType().getName().equals("jdk.ThreadSleep"))
			.map((event) -> event.getDuration("time"))
			.contains(Duration.ofMillis(31), Duration.ofMillis(32));
	}

	@Test
	void refusesToEmptyARecordingInMemory() {
		try (Recording own = new Recording()) {
			own.setName("mine");
			own.setToDisk(false);
			own.start();
			assertThatIllegalStateException().isThrownBy(() -> assertThatLoops(monitor).doNotBlockDuring(Thread::yield))
				.withMessageContainingAll("'mine'", "disk=true");
		}
	}

	private static String reportOn(ThrowingCallable block) {
		Throwable failure = catchThrowable(() -> assertThatLoops(monitor).doNotBlockDuring(block));
		assertThat(failure).isInstanceOf(AssertionError.class).hasMessageStartingWith("Event loop ");
		return failure.getMessage();
	}

	private static void assertNames(String report, String cause, String... methods) {
		for (String method : methods) {
			assertThat(report).containsPattern(
					"made a blocking call( of [\\d.]+ ms)? \\(" + cause + "\\) at dev.loopmonitor.test.shop.Calls."
							+ method + "\\(Calls.java:\\d+\\) \\[culprit c\\w{10}]");
		}
	}

	private static void onLoop(ThrowingCallable call) throws Exception {
		submit(call).get();
	}

	private static Future<?> submit(ThrowingCallable call) {
		return loops.submit(() -> assertThat(catchThrowable(call)).isNull());
	}

	/** Releases the locks as soon as the loop is waiting for one. */
	private static void contend(ThrowingCallable call, Thread.State waiting) throws Exception {
		onLoop(call);
		calls.holdingLocks(() -> {
			loops.execute(() -> assertThat(catchThrowable(call)).isNull());
			while (loopThread.getState() != waiting) {
				Thread.onSpinWait();
			}
			LockSupport.parkNanos(200_000);
		});
		onLoop(Thread::yield);
	}

	private static final class ReadsWhileInitialising {

		static {
			try {
				assertThat(Files.readString(directory.resolve("prices"))).startsWith("7");
			}
			catch (IOException ex) {
				throw new UncheckedIOException(ex);
			}
		}

		static void touch() {
		}

	}

}
