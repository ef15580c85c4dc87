package dev.loopmonitor.hastur;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A real UDP listener on loopback. */
final class Agent implements AutoCloseable {

	static final JsonMapper JSON = new JsonMapper();

	private final DatagramSocket socket;

	int lastSenderPort;

	int lastLength;

	Agent() throws IOException {
		this(0);
	}

	Agent(int port) throws IOException {
		this.socket = new DatagramSocket(port, InetAddress.getByAddress(new byte[] { 127, 0, 0, 1 }));
		this.socket.setSoTimeout(20_000);
	}

	int port() {
		return this.socket.getLocalPort();
	}

	HasturBuilder client() {
		return Hastur.builder().port(port());
	}

	/** Returns the next message, or null for an empty datagram. */
	JsonNode next() throws IOException {
		DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
		this.socket.receive(packet);
		this.lastSenderPort = packet.getPort();
		this.lastLength = packet.getLength();
		return (this.lastLength > 0) ? JSON.readTree(Arrays.copyOf(packet.getData(), this.lastLength)) : null;
	}

	/** Returns all that has been sent, by reading up to a marker of its own. */
	List<JsonNode> drain() throws IOException {
		this.socket.send(new DatagramPacket(new byte[0], 0, this.socket.getLocalSocketAddress()));
		List<JsonNode> messages = new ArrayList<>();
		for (JsonNode message = next(); message != null; message = next()) {
			messages.add(message);
		}
		return messages;
	}

	@Override
	public void close() {
		this.socket.close();
	}

}
