package dev.loopmonitor.termite.internal.sink;

import java.io.IOException;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;

import org.newsclub.net.unix.AFSocket;
import org.newsclub.net.unix.AFSocketCapability;
import org.newsclub.net.unix.AFUNIXDatagramChannel;
import org.newsclub.net.unix.AFUNIXSocketAddress;

/**
 * Sends to a Unix datagram socket, which the JDK cannot do. Needs junixsocket.
 */
final class UnixTransport extends DatagramTransport {

	private final Path path;

	private UnixTransport(Path path) {
		this.path = path;
	}

	static DatagramTransport to(Path path) {
		return new UnixTransport(path);
	}

	static boolean isSupported() {
		return AFSocket.isSupported() && AFSocket.supports(AFSocketCapability.CAPABILITY_UNIX_DATAGRAMS);
	}

	@Override
	DatagramChannel connect() throws IOException {
		DatagramChannel channel = AFUNIXDatagramChannel.open();
		try {
			channel.connect(AFUNIXSocketAddress.of(this.path));
			channel.configureBlocking(false);
			return channel;
		}
		catch (IOException ex) {
			channel.close();
			throw ex;
		}
	}

}
