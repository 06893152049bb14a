package org.mortisetls.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.GrpcSslContexts;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.Provider;
import java.security.Security;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mortisetls.jsse.MortiseProvider;

/** grpc-java on Netty, with client certificates. An end without the recipe is on SunJSSE. */
class GrpcIT {
  private static final String BOTH = "client,server";

  @ParameterizedTest
  @CsvSource({"client, false", "server, true", "'" + BOTH + "', true"})
  void theRecipePutsAnEndOnMortise(String ends, boolean agent, @TempDir Path folder)
      throws Exception {
    var site = new Site(folder);
    String output =
        Jvm.finish(
            new Jvm(site)
                .start(
                    agent ? Jvm.AGENT : List.of(),
                    Jvm.main(Echo.class),
                    List.of(ends, site.rootFile),
                    List.of(site.serverFiles.certificates(), site.serverFiles.key()),
                    List.of(site.clientFiles.certificates(), site.clientFiles.key())));
    assertTrue(output.contains("echoed true"), output);
    for (String end : List.of("client", "server")) {
      assertEquals(ends.contains(end) ? 1 : 0, Jvm.connections(end, output), output);
    }
    assertEquals(agent && !ends.equals(BOTH), output.contains(Jvm.SUN_JSSE_WARNING), output);
  }

  /** Calls itself, with the recipe at the ends that the first argument names. */
  static final class Echo implements MethodDescriptor.Marshaller<String> {
    private static final MethodDescriptor<String, String> METHOD =
        MethodDescriptor.newBuilder(new Echo(), new Echo())
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName("echo/Echo")
            .build();

    public static void main(String[] arguments) throws Exception {
      InetAddress loopback = InetAddress.getLoopbackAddress();
      var root = new File(arguments[1]);
      SslContextBuilder forServer =
          SslContextBuilder.forServer(new File(arguments[2]), new File(arguments[3]))
              .trustManager(root)
              .clientAuth(ClientAuth.REQUIRE);
      SslContextBuilder forClient =
          SslContextBuilder.forClient()
              .keyManager(new File(arguments[4]), new File(arguments[5]))
              .trustManager(root);
      Server server =
          NettyServerBuilder.forAddress(new InetSocketAddress(loopback, 0))
              .sslContext(context(forServer, arguments[0].contains("server")))
              .addService(service())
              .build()
              .start();
      ManagedChannel channel =
          NettyChannelBuilder.forAddress(new InetSocketAddress(loopback, server.getPort()))
              .overrideAuthority("localhost")
              .sslContext(context(forClient, arguments[0].contains("client")))
              .build();
      try {
        String text = "0123456789".repeat(30_000);
        CallOptions options = CallOptions.DEFAULT.withDeadlineAfter(1, TimeUnit.MINUTES);
        String answer = ClientCalls.blockingUnaryCall(channel, METHOD, options, text);
        System.out.println("echoed " + answer.equals(text));
      } finally {
        channel.shutdownNow();
        server.shutdownNow();
      }
    }

    private static SslContext context(SslContextBuilder builder, boolean recipe)
        throws SSLException {
      if (!recipe) {
        return GrpcSslContexts.configure(builder).build();
      }
      Provider installed = Security.getProvider("Mortise");
      return Recipes.grpc(builder, installed == null ? new MortiseProvider() : installed);
    }

    private static ServerServiceDefinition service() {
      return ServerServiceDefinition.builder("echo")
          .addMethod(
              METHOD,
              ServerCalls.asyncUnaryCall(
                  (request, response) -> {
                    response.onNext(request);
                    response.onCompleted();
                  }))
          .build();
    }

    @Override
    public InputStream stream(String text) {
      return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    @Override
    public String parse(InputStream in) {
      try {
        return new String(in.readAllBytes(), UTF_8);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
