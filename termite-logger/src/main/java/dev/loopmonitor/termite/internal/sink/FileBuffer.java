package dev.loopmonitor.termite.internal.sink;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

/**
 * Appends to a file. After a failure, a rotation, or the file's removal or replacement,
 * the next write opens it again.
 */
final class FileBuffer extends LineBuffer {

	private final Path path;

	private final Output.Losses losses;

	private @Nullable FileChannel channel;

	private @Nullable Object opened;

	private long written;

	FileBuffer(Path path, Output.Losses losses) {
		super(losses);
		this.path = path;
		this.losses = losses;
	}

	/** Returns the size that the file will have after a flush. */
	long size() {
		return this.written + buffered();
	}

	/** Learns the size of whatever file now has the name. */
	void measure() {
		this.written = this.path.toFile().length();
	}

	FileChannel open() throws IOException {
		if (this.channel != null && !Objects.equals(identity(), this.opened)) {
			release();
		}
		if (this.channel == null) {
			Path parent = this.path.getParent();
			if (parent != null && !Files.isDirectory(parent)) {
				Files.createDirectories(parent);
			}
			this.channel = FileChannel.open(this.path, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
			this.opened = identity();
		}
		return this.channel;
	}

	/** Tells which file has the name now, if any does. */
	private @Nullable Object identity() {
		try {
			Object key = Files.readAttributes(this.path, BasicFileAttributes.class).fileKey();
			return (key != null) ? key : this.path;
		}
		catch (IOException ex) {
			return null;
		}
	}

	@Override
	void drain(ByteBuffer bytes) throws IOException {
		try {
			FileChannel file = open();
			while (bytes.hasRemaining()) {
				file.write(bytes);
			}
		}
		catch (IOException ex) {
			release();
			throw ex;
		}
		finally {
			measure();
		}
	}

	@Override
	public void close() {
		flush();
		release();
	}

	private void release() {
		FileChannel file = this.channel;
		this.channel = null;
		try {
			if (file != null) {
				file.close();
			}
		}
		catch (IOException ex) {
			this.losses.lost(0, ex);
		}
	}

}
