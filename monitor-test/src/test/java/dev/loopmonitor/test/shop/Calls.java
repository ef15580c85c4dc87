package dev.loopmonitor.test.shop;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.PushbackInputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;

/** Blocking calls, each as short as it can be made. */
public final class Calls implements AutoCloseable {

	private final Object monitor = new Object();

	private final ReentrantLock lock = new ReentrantLock();

	private final Path file;

	private final Socket near;

	private final Socket far;

	private final SocketChannel channel;

	private int entries;

	public Calls(Path directory) throws IOException {
		this.file = Files.writeString(directory.resolve("prices"), "7");
		try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
			this.near = new Socket(server.getInetAddress(), server.getLocalPort());
			this.far = server.accept();
			this.channel = SocketChannel.open(server.getLocalSocketAddress());
			try (Socket peer = server.accept()) {
				peer.getOutputStream().write(1);
			}
		}
	}

	public void sleep() throws InterruptedException {
		Thread.sleep(0, 100_000);
	}

	public void park() {
		LockSupport.parkNanos(100_000);
	}

	@SuppressWarnings("WaitNotInLoop")
	public void waitOnMonitor() throws InterruptedException {
		synchronized (this.monitor) {
			this.monitor.wait(0, 100_000);
		}
	}

	public void enterMonitor() {
		synchronized (this.monitor) {
			this.entries++;
		}
	}

	public void takeLock() {
		this.lock.lock();
		try {
			this.entries++;
		}
		finally {
			this.lock.unlock();
		}
	}

	/** Holds the monitor and the lock while the caller's action runs. */
	public void holdingLocks(Runnable action) {
		this.lock.lock();
		try {
			synchronized (this.monitor) {
				action.run();
			}
		}
		finally {
			this.lock.unlock();
		}
	}

	public int entries() {
		return this.entries;
	}

	/** Sends the byte that {@link #readSocket} waits for. */
	public void answer() throws IOException {
		this.far.getOutputStream().write(1);
	}

	public int readSocket() throws IOException {
		return this.near.getInputStream().read();
	}

	public int readUntilTimeout() throws IOException {
		this.near.setSoTimeout(1);
		try {
			return this.near.getInputStream().read();
		}
		catch (SocketTimeoutException ex) {
			return -1;
		}
		finally {
			this.near.setSoTimeout(0);
		}
	}

	public void writeSocket() throws IOException {
		this.near.getOutputStream().write(1);
	}

	public int readSocketChannel() throws IOException {
		return this.channel.read(ByteBuffer.allocate(1));
	}

	public int writeSocketChannel() throws IOException {
		return this.channel.write(ByteBuffer.allocate(1));
	}

	public int readFile() throws IOException {
		try (FileInputStream in = new FileInputStream(this.file.toFile())) {
			return in.read();
		}
	}

	public void writeFile() throws IOException {
		try (FileOutputStream out = new FileOutputStream(this.file.toFile())) {
			out.write('7');
		}
	}

	public String readChannel() throws IOException {
		return Files.readString(this.file);
	}

	public void writeChannel() throws IOException {
		Files.writeString(this.file, "7");
	}

	public void forceChannel() throws IOException {
		try (FileChannel channel = FileChannel.open(this.file, StandardOpenOption.WRITE)) {
			channel.force(false);
		}
	}

	public void printToFile() throws IOException {
		try (PrintStream out = new PrintStream(this.file.toFile(), "UTF-8")) {
			out.println(7);
		}
	}

	public Process startProcess() throws IOException {
		return new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-fullversion")
			.start();
	}

	/** Returns a read that has no frame of the application's own. */
	public Callable<Integer> readByReference() throws IOException {
		return this.near.getInputStream()::read;
	}

	/**
	 * Reads a socket through more of the JDK's frames than Flight Recorder's default 64.
	 */
	public int readThroughManyFrames() throws IOException {
		InputStream in = this.near.getInputStream();
		for (int i = 0; i < 100; i++) {
			in = new PushbackInputStream(in);
		}
		return in.read();
	}

	@Override
	public void close() throws IOException {
		this.near.close();
		this.far.close();
		this.channel.close();
	}

}
