package dev.loopmonitor.loop.internal.publish;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;

import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.Listeners;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.stall.Stall;

/**
 * Keeps the reports of long open stalls in a file, which outlives a process that is
 * killed for them. The watchdog updates it, and a listener's thread writes.
 */
final class EvidenceFile {

	private static final Duration MIN_AGE = Duration.ofSeconds(1);

	/**
	 * Kubernetes keeps this much of a termination message, and would cut off the start.
	 */
	private static final int MAX_BYTES = 4096;

	private final Listeners<String> writer;

	private final Path path;

	private final SelfHealth health;

	private String written = "";

	EvidenceFile(Path path, Executor executor, SelfHealth health) {
		this.path = path;
		this.health = health;
		this.writer = new Listeners<>(executor, health);
		this.writer.subscribe(this::write);
	}

	/**
	 * Takes the open stalls, oldest first. What an earlier process wrote stays until
	 * then.
	 */
	void update(List<Stall> open) {
		StringBuilder text = new StringBuilder();
		for (Stall stall : open) {
			if (stall.duration().compareTo(MIN_AGE) >= 0 && text.length() < MAX_BYTES) {
				text.append(stall.report()).append('\n');
			}
		}
		if (!this.written.contentEquals(text)) {
			this.written = text.toString();
			this.writer.publish(this.written);
		}
		this.writer.resume();
	}

	boolean hasReport() {
		return !this.written.isEmpty();
	}

	boolean isIdle() {
		return this.writer.isIdle();
	}

	private void write(String text) {
		ByteBuffer bytes = ByteBuffer.allocate(MAX_BYTES);
		StandardCharsets.UTF_8.newEncoder().encode(CharBuffer.wrap(text), bytes, true);
		// The file may be a mount, which cannot be replaced. Cutting it only after the
		// write means that a kill never finds it empty.
		try (RandomAccessFile file = new RandomAccessFile(this.path.toFile(), "rw")) {
			file.write(bytes.array(), 0, bytes.position());
			file.setLength(bytes.position());
		}
		catch (IOException ex) {
			this.health.failed(Fault.EVIDENCE_FILE, ex);
		}
	}

}
