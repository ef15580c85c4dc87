package dev.loopmonitor.benchmarks.detection.hotspots;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedThread;
import jdk.jfr.consumer.RecordingFile;

/**
 * Flight Recorder with its {@code profile} settings. A sample stands for its period. A
 * blocking call can show both as an event and in native samples, so the larger counts.
 */
final class FlightRecorderPeer extends Peer {

	private static final String JAVA_SAMPLE = "jdk.ExecutionSample";

	private static final String NATIVE_SAMPLE = "jdk.NativeMethodSample";

	private static final Set<String> WAITS = Set.of("jdk.SocketRead", "jdk.SocketWrite", "jdk.FileRead",
			"jdk.FileWrite", "jdk.FileForce", "jdk.ThreadSleep", "jdk.ThreadPark", "jdk.JavaMonitorEnter",
			"jdk.JavaMonitorWait");

	private final Recording recording = new Recording(Configuration.getConfiguration("profile"));

	private final Map<String, Double> inJava = new HashMap<>();

	private final Map<String, Double> inNative = new HashMap<>();

	private final Map<String, Double> inWaits = new HashMap<>();

	FlightRecorderPeer(Scenario scenario) throws IOException, ParseException {
		super(scenario);
	}

	@Override
	void start() {
		this.recording.start();
	}

	@Override
	Map<String, Double> stop() throws IOException {
		this.recording.stop();
		double javaPeriod = periodSeconds(JAVA_SAMPLE);
		double nativePeriod = periodSeconds(NATIVE_SAMPLE);
		Path file = Files.createTempFile("profile", ".jfr");
		this.recording.dump(file);
		this.recording.close();
		try (RecordingFile events = new RecordingFile(file)) {
			while (events.hasMoreEvents()) {
				RecordedEvent event = events.readEvent();
				String type = event.getEventType().getName();
				if (type.equals(JAVA_SAMPLE)) {
					add(this.inJava, event, event.getThread("sampledThread"), javaPeriod);
				}
				else if (type.equals(NATIVE_SAMPLE)) {
					add(this.inNative, event, event.getThread("sampledThread"), nativePeriod);
				}
				else if (WAITS.contains(type)) {
					add(this.inWaits, event, event.getThread(), event.getDuration().toNanos() / 1e9);
				}
			}
		}
		finally {
			Files.delete(file);
		}
		Map<String, Double> seconds = new HashMap<>(this.inWaits);
		this.inNative.forEach((method, time) -> seconds.merge(method, time, Math::max));
		this.inJava.forEach((method, time) -> seconds.merge(method, time, Double::sum));
		return seconds;
	}

	private double periodSeconds(String type) {
		String period = Objects.requireNonNull(this.recording.getSettings().get(type + "#period"));
		return Integer.parseInt(period.replace("ms", "").strip()) / 1e3;
	}

	private void add(Map<String, Double> totals, RecordedEvent event, RecordedThread thread, double seconds) {
		if (thread != null && event.getStackTrace() != null) {
			owner(String.valueOf(thread.getJavaName()),
					event.getStackTrace()
						.getFrames()
						.stream()
						.map((frame) -> frame.getMethod().getType().getName() + "." + frame.getMethod().getName()))
				.ifPresent((method) -> totals.merge(method, seconds, Double::sum));
		}
	}

}
