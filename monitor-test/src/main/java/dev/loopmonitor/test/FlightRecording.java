package dev.loopmonitor.test;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;

import dev.loopmonitor.loop.stall.Cause;
import jdk.jfr.FlightRecorder;
import jdk.jfr.Recording;
import jdk.jfr.RecordingState;
import jdk.jfr.consumer.RecordedClass;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordedMethod;
import jdk.jfr.consumer.RecordedStackTrace;
import jdk.jfr.consumer.RecordedThread;
import jdk.jfr.consumer.RecordingFile;
import org.jspecify.annotations.Nullable;

/**
 * Records the JVM's blocking calls with Flight Recorder. A stream of events would be up
 * to a second late, so each test has a recording of its own, which is read when it stops.
 * This class loads only if the module {@code jdk.jfr} is present.
 */
final class FlightRecording implements AutoCloseable {

	private static final String SLEEP = "jdk.ThreadSleep";

	private static final String PARK = "jdk.ThreadPark";

	private static final String MONITOR_WAIT = "jdk.JavaMonitorWait";

	private static final String MONITOR_ENTER = "jdk.JavaMonitorEnter";

	private static final String SOCKET_READ = "jdk.SocketRead";

	private static final String SOCKET_WRITE = "jdk.SocketWrite";

	private static final String FILE_READ = "jdk.FileRead";

	private static final String FILE_WRITE = "jdk.FileWrite";

	private static final String FILE_FORCE = "jdk.FileForce";

	private static final String PROCESS_START = "jdk.ProcessStart";

	/** Newer JDKs write no socket event for a read that times out, but it leaves this. */
	private static final String EXCEPTION = "jdk.JavaExceptionThrow";

	private static final int JDK_KNOWN_TO_RECORD_TIMEOUTS = 17;

	private static final String DATA_LOSS = "jdk.DataLoss";

	private static final List<String> EVENTS = List.of(SLEEP, PARK, MONITOR_WAIT, MONITOR_ENTER, SOCKET_READ,
			SOCKET_WRITE, FILE_READ, FILE_WRITE, FILE_FORCE, PROCESS_START, DATA_LOSS);

	/**
	 * JDK 25 throttles socket and file events to the highest rate that any recording asks
	 * for, and ranks "off" below every rate.
	 */
	private static final String NO_THROTTLE = "1000000000/s";

	/** The most that Flight Recorder accepts. Its default is 64 frames. */
	static final int STACK_DEPTH = 2048;

	/** HotSpot guards a class's initialisation with the monitor of an int array. */
	private static final String INITIALISATION_LOCK = int[].class.getName();

	private static final AtomicBoolean stackDepthRaised = new AtomicBoolean();

	private final Recording recording;

	/** Starts to record. */
	FlightRecording() {
		if (!FlightRecorder.isAvailable()) {
			throw new IllegalStateException("Cannot see blocking calls: Flight Recorder is not available in this JVM."
					+ " Use a HotSpot JDK, without -XX:-FlightRecorder.");
		}
		if (stackDepthRaised.compareAndSet(false, true)) {
			raiseStackDepth();
		}
		requireNoRecordingInMemory();
		this.recording = new Recording();
		this.recording.setName("Loop Monitor: blocking calls");
		EVENTS.forEach(this::enable);
		if (Runtime.version().feature() > JDK_KNOWN_TO_RECORD_TIMEOUTS) {
			enable(EXCEPTION);
		}
		this.recording.start();
	}

	private void enable(String event) {
		this.recording.enable(event).withoutThreshold().withStackTrace().with("throttle", NO_THROTTLE);
	}

	private static void raiseStackDepth() {
		try {
			ManagementFactory.getPlatformMBeanServer()
				.invoke(new ObjectName("com.sun.management:type=DiagnosticCommand"), "jfrConfigure",
						new Object[] { new String[] { "stackdepth=" + STACK_DEPTH } },
						new String[] { String[].class.getName() });
		}
		catch (JMException | JMRuntimeException ex) {
			// The depth stays as it is, and a report says so if a stack is cut short.
		}
	}

	// The JVM has one set of buffers, and a recording on disk takes all that they hold.
	private static void requireNoRecordingInMemory() {
		for (Recording other : FlightRecorder.getFlightRecorder().getRecordings()) {
			if (other.getState() == RecordingState.RUNNING && !other.isToDisk()) {
				throw new IllegalStateException(
						"Cannot see blocking calls without emptying the flight recording '" + other.getName()
								+ "', which is kept in memory. Start that one with disk=true, which is the default.");
			}
		}
	}

	/** Stops recording, and passes on each call that returned on one of the threads. */
	void stop(WatchedThreads threads, Consumer<BlockingCall> calls) {
		this.recording.stop();
		try {
			Path file = Files.createTempFile("loop-monitor-", ".jfr");
			try {
				this.recording.dump(file);
				read(file, threads, calls);
			}
			finally {
				Files.delete(file);
			}
		}
		catch (IOException ex) {
			throw new IllegalStateException("Cannot tell whether a call blocked: the recording could not be read.", ex);
		}
	}

	private static void read(Path file, WatchedThreads threads, Consumer<BlockingCall> calls) throws IOException {
		try (RecordingFile events = new RecordingFile(file)) {
			while (events.hasMoreEvents()) {
				RecordedEvent event = events.readEvent();
				if (event.getEventType().getName().equals(DATA_LOSS)) {
					throw new IllegalStateException("Cannot tell whether a call blocked: Flight Recorder lost events."
							+ " Put less load on the JVM, or add -XX:FlightRecorderOptions:memorysize=100m.");
				}
				RecordedThread thread = event.getThread();
				if (thread != null && threads.mayInclude(thread.getJavaThreadId())) {
					BlockingCall call = call(event, thread);
					if (call != null && threads.made(call)) {
						calls.accept(call);
					}
				}
			}
		}
	}

	private static @Nullable BlockingCall call(RecordedEvent event, RecordedThread thread) {
		Cause cause = cause(event);
		RecordedStackTrace trace = event.getStackTrace();
		if (cause == null || trace == null) {
			return null;
		}
		return new BlockingCall(thread.getJavaThreadId(), String.valueOf(thread.getJavaName()), cause, target(event),
				event.getDuration(), frames(trace), trace.isTruncated());
	}

	/** Returns null for class initialisation, and for an event that is no call. */
	private static @Nullable Cause cause(RecordedEvent event) {
		return switch (event.getEventType().getName()) {
			case SLEEP -> Cause.WAITING;
			case PARK -> BlockingCall.causeOfPark(target(event));
			case MONITOR_WAIT -> INITIALISATION_LOCK.equals(target(event)) ? null : Cause.WAITING;
			case MONITOR_ENTER -> INITIALISATION_LOCK.equals(target(event)) ? null : Cause.LOCK;
			case SOCKET_READ, SOCKET_WRITE, FILE_READ, FILE_WRITE, FILE_FORCE, PROCESS_START -> Cause.IO;
			case EXCEPTION -> isSocketTimeout(event) ? Cause.IO : null;
			default -> null;
		};
	}

	// Code may make this exception itself, without having waited.
	private static boolean isSocketTimeout(RecordedEvent event) {
		RecordedStackTrace trace = event.getStackTrace();
		return SocketTimeoutException.class.getName().equals(name(event.getClass("thrownClass"))) && trace != null
				&& frames(trace).stream()
					.filter((frame) -> !frame.getMethodName().equals("<init>"))
					.limit(1)
					.anyMatch((frame) -> frame.getClassName().startsWith("sun.nio.ch."));
	}

	private static @Nullable String target(RecordedEvent event) {
		return switch (event.getEventType().getName()) {
			case PARK -> name(event.getClass("parkedClass"));
			case MONITOR_WAIT, MONITOR_ENTER -> name(event.getClass("monitorClass"));
			case SOCKET_READ, SOCKET_WRITE -> event.getString("address") + ":" + event.getInt("port");
			case EXCEPTION -> "a socket, until it timed out";
			case FILE_READ, FILE_WRITE, FILE_FORCE -> event.getString("path");
			default -> null;
		};
	}

	private static @Nullable String name(@Nullable RecordedClass type) {
		return (type != null) ? type.getName() : null;
	}

	private static List<StackTraceElement> frames(RecordedStackTrace trace) {
		List<StackTraceElement> frames = new ArrayList<>();
		for (RecordedFrame frame : trace.getFrames()) {
			RecordedMethod method = frame.getMethod();
			int line = "Native".equals(frame.getType()) ? SourceFiles.NATIVE_LINE : frame.getLineNumber();
			frames.add(new StackTraceElement(method.getType().getName(), method.getName(), null, line));
		}
		return frames;
	}

	@Override
	public void close() {
		this.recording.close();
	}

}
