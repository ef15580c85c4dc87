package unchanged;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;

import javax.net.ssl.TrustManagerFactory;

import static org.assertj.core.api.Assertions.assertThat;

/** A new key and certificate for 127.0.0.1. */
record KeyFile(Path path) {

	static final String PASSWORD = "only-for-a-test";

	static KeyFile create(Path directory) throws IOException, InterruptedException {
		Path path = directory.resolve("server.p12");
		Process keytool = new ProcessBuilder(tool("keytool"), "-J-XX:TieredStopAtLevel=1", "-genkeypair", "-keyalg",
				"EC", "-dname", "CN=test", "-ext", "san=ip:127.0.0.1", "-storepass", PASSWORD, "-keystore",
				path.toString())
			.redirectErrorStream(true)
			.redirectOutput(ProcessBuilder.Redirect.DISCARD)
			.start();
		assertThat(keytool.waitFor()).as("keytool's status").isZero();
		return new KeyFile(path);
	}

	static String tool(String name) {
		return Path.of(System.getProperty("java.home"), "bin", name).toString();
	}

	TrustManagerFactory trust() throws GeneralSecurityException, IOException {
		TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
		trust.init(KeyStore.getInstance(this.path.toFile(), PASSWORD.toCharArray()));
		return trust;
	}

}
