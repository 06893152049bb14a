package org.mortisetls.api.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The names in IANA's TLS registries, so that errors and traces can name what a peer offers and we
 * lack. Rare entries are left out.
 */
@SuppressWarnings("ImmutableEnumChecker") // The maps are never changed.
public enum Registry {
  VERSIONS("0300=SSLv3 0301=TLSv1 0302=TLSv1.1 0303=TLSv1.2 0304=TLSv1.3"),
  CIPHER_SUITES(
      """
          0004=TLS_RSA_WITH_RC4_128_MD5 0005=TLS_RSA_WITH_RC4_128_SHA
          000a=TLS_RSA_WITH_3DES_EDE_CBC_SHA 0013=TLS_DHE_DSS_WITH_3DES_EDE_CBC_SHA
          0016=TLS_DHE_RSA_WITH_3DES_EDE_CBC_SHA 001d=TLS_FORTEZZA_DMS_WITH_FORTEZZA_CBC_SHA
          002f=TLS_RSA_WITH_AES_128_CBC_SHA 0032=TLS_DHE_DSS_WITH_AES_128_CBC_SHA
          0033=TLS_DHE_RSA_WITH_AES_128_CBC_SHA 0035=TLS_RSA_WITH_AES_256_CBC_SHA
          0038=TLS_DHE_DSS_WITH_AES_256_CBC_SHA 0039=TLS_DHE_RSA_WITH_AES_256_CBC_SHA
          003c=TLS_RSA_WITH_AES_128_CBC_SHA256 003d=TLS_RSA_WITH_AES_256_CBC_SHA256
          0040=TLS_DHE_DSS_WITH_AES_128_CBC_SHA256 0066=TLS_DHE_DSS_WITH_RC4_128_SHA
          0067=TLS_DHE_RSA_WITH_AES_128_CBC_SHA256 006a=TLS_DHE_DSS_WITH_AES_256_CBC_SHA256
          006b=TLS_DHE_RSA_WITH_AES_256_CBC_SHA256 008c=TLS_PSK_WITH_AES_128_CBC_SHA
          008d=TLS_PSK_WITH_AES_256_CBC_SHA 0090=TLS_DHE_PSK_WITH_AES_128_CBC_SHA
          0091=TLS_DHE_PSK_WITH_AES_256_CBC_SHA 009c=TLS_RSA_WITH_AES_128_GCM_SHA256
          009d=TLS_RSA_WITH_AES_256_GCM_SHA384 009e=TLS_DHE_RSA_WITH_AES_128_GCM_SHA256
          009f=TLS_DHE_RSA_WITH_AES_256_GCM_SHA384 00a2=TLS_DHE_DSS_WITH_AES_128_GCM_SHA256
          00a3=TLS_DHE_DSS_WITH_AES_256_GCM_SHA384 00a8=TLS_PSK_WITH_AES_128_GCM_SHA256
          00a9=TLS_PSK_WITH_AES_256_GCM_SHA384 00aa=TLS_DHE_PSK_WITH_AES_128_GCM_SHA256
          00ab=TLS_DHE_PSK_WITH_AES_256_GCM_SHA384 00ae=TLS_PSK_WITH_AES_128_CBC_SHA256
          00af=TLS_PSK_WITH_AES_256_CBC_SHA384 00b2=TLS_DHE_PSK_WITH_AES_128_CBC_SHA256
          00b3=TLS_DHE_PSK_WITH_AES_256_CBC_SHA384 1301=TLS_AES_128_GCM_SHA256
          1302=TLS_AES_256_GCM_SHA384 1303=TLS_CHACHA20_POLY1305_SHA256 5600=TLS_FALLBACK_SCSV
          00ff=TLS_EMPTY_RENEGOTIATION_INFO_SCSV
          c004=TLS_ECDH_ECDSA_WITH_AES_128_CBC_SHA c005=TLS_ECDH_ECDSA_WITH_AES_256_CBC_SHA
          c007=TLS_ECDHE_ECDSA_WITH_RC4_128_SHA c008=TLS_ECDHE_ECDSA_WITH_3DES_EDE_CBC_SHA
          c009=TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA c00a=TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA
          c00e=TLS_ECDH_RSA_WITH_AES_128_CBC_SHA c00f=TLS_ECDH_RSA_WITH_AES_256_CBC_SHA
          c011=TLS_ECDHE_RSA_WITH_RC4_128_SHA c012=TLS_ECDHE_RSA_WITH_3DES_EDE_CBC_SHA
          c013=TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA c014=TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA
          c023=TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256
          c024=TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384
          c025=TLS_ECDH_ECDSA_WITH_AES_128_CBC_SHA256
          c026=TLS_ECDH_ECDSA_WITH_AES_256_CBC_SHA384 c027=TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256
          c028=TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA384 c029=TLS_ECDH_RSA_WITH_AES_128_CBC_SHA256
          c02a=TLS_ECDH_RSA_WITH_AES_256_CBC_SHA384 c02b=TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256
          c02c=TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384
          c02d=TLS_ECDH_ECDSA_WITH_AES_128_GCM_SHA256
          c02e=TLS_ECDH_ECDSA_WITH_AES_256_GCM_SHA384 c02f=TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256
          c030=TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384 c031=TLS_ECDH_RSA_WITH_AES_128_GCM_SHA256
          c032=TLS_ECDH_RSA_WITH_AES_256_GCM_SHA384 c035=TLS_ECDHE_PSK_WITH_AES_128_CBC_SHA
          c036=TLS_ECDHE_PSK_WITH_AES_256_CBC_SHA c037=TLS_ECDHE_PSK_WITH_AES_128_CBC_SHA256
          c038=TLS_ECDHE_PSK_WITH_AES_256_CBC_SHA384 c09c=TLS_RSA_WITH_AES_128_CCM
          c09d=TLS_RSA_WITH_AES_256_CCM c09e=TLS_DHE_RSA_WITH_AES_128_CCM
          c09f=TLS_DHE_RSA_WITH_AES_256_CCM c0a0=TLS_RSA_WITH_AES_128_CCM_8
          c0a1=TLS_RSA_WITH_AES_256_CCM_8 c0a2=TLS_DHE_RSA_WITH_AES_128_CCM_8
          c0a3=TLS_DHE_RSA_WITH_AES_256_CCM_8 c0ac=TLS_ECDHE_ECDSA_WITH_AES_128_CCM
          c0ad=TLS_ECDHE_ECDSA_WITH_AES_256_CCM c0ae=TLS_ECDHE_ECDSA_WITH_AES_128_CCM_8
          c0af=TLS_ECDHE_ECDSA_WITH_AES_256_CCM_8
          cca8=TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256
          cca9=TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256
          ccaa=TLS_DHE_RSA_WITH_CHACHA20_POLY1305_SHA256
          d001=TLS_ECDHE_PSK_WITH_AES_128_GCM_SHA256 ccab=TLS_PSK_WITH_CHACHA20_POLY1305_SHA256
          ccac=TLS_ECDHE_PSK_WITH_CHACHA20_POLY1305_SHA256
          """),
  GROUPS(
      """
          0013=secp192r1 0015=secp224r1 0016=secp256k1 0017=secp256r1 0018=secp384r1
          0019=secp521r1 001a=brainpoolP256r1 001b=brainpoolP384r1 001c=brainpoolP512r1
          001d=x25519 001e=x448 001f=brainpoolP256r1tls13 0020=brainpoolP384r1tls13
          0021=brainpoolP512r1tls13 0100=ffdhe2048 0101=ffdhe3072 0102=ffdhe4096 0103=ffdhe6144
          0104=ffdhe8192 0200=MLKEM512 0201=MLKEM768 0202=MLKEM1024 11eb=SecP256r1MLKEM768
          11ec=X25519MLKEM768 11ed=SecP384r1MLKEM1024 6399=X25519Kyber768Draft00
          """),
  SIGNATURE_SCHEMES(
      """
          0201=rsa_pkcs1_sha1 0202=dsa_sha1 0203=ecdsa_sha1 0301=rsa_sha224 0302=dsa_sha224
          0303=ecdsa_sha224 0401=rsa_pkcs1_sha256 0402=dsa_sha256 0403=ecdsa_secp256r1_sha256
          0501=rsa_pkcs1_sha384 0502=dsa_sha384 0503=ecdsa_secp384r1_sha384
          0601=rsa_pkcs1_sha512 0602=dsa_sha512 0603=ecdsa_secp521r1_sha512
          0804=rsa_pss_rsae_sha256 0805=rsa_pss_rsae_sha384 0806=rsa_pss_rsae_sha512
          0807=ed25519 0808=ed448 0809=rsa_pss_pss_sha256 080a=rsa_pss_pss_sha384
          080b=rsa_pss_pss_sha512 081a=ecdsa_brainpoolP256r1tls13_sha256
          081b=ecdsa_brainpoolP384r1tls13_sha384 081c=ecdsa_brainpoolP512r1tls13_sha512
          0904=mldsa44 0905=mldsa65 0906=mldsa87
          """),
  EXTENSIONS(
      """
          0000=server_name 0001=max_fragment_length 0003=trusted_ca_keys 0005=status_request
          000a=supported_groups 000b=ec_point_formats 000d=signature_algorithms 000e=use_srtp
          000f=heartbeat 0010=application_layer_protocol_negotiation 0011=status_request_v2
          0012=signed_certificate_timestamp 0013=client_certificate_type
          0014=server_certificate_type 0015=padding 0016=encrypt_then_mac
          0017=extended_master_secret 001b=compress_certificate 001c=record_size_limit
          0022=delegated_credential 0023=session_ticket 0029=pre_shared_key 002a=early_data
          002b=supported_versions 002c=cookie 002d=psk_key_exchange_modes
          002f=certificate_authorities 0030=oid_filters 0031=post_handshake_auth
          0032=signature_algorithms_cert 0033=key_share 0039=quic_transport_parameters
          003a=ticket_request 3374=next_protocol_negotiation 44cd=application_settings
          fd00=ech_outer_extensions fe0d=encrypted_client_hello ff01=renegotiation_info
          """),
  PSK_MODES("0=psk_ke 1=psk_dhe_ke"),
  CERTIFICATE_TYPES("0=X509 2=RawPublicKey"),
  CERTIFICATE_COMPRESSION("1=zlib 2=brotli 3=zstd"),
  POINT_FORMATS("0=uncompressed 1=ansiX962_compressed_prime 2=ansiX962_compressed_char2");

  private final Map<Integer, String> names = new HashMap<>();

  Registry(String entries) {
    for (String entry : entries.strip().split("\\s+", -1)) {
      int split = entry.indexOf('=');
      names.put(Integer.parseInt(entry, 0, split, 16), entry.substring(split + 1));
    }
  }

  public Optional<String> nameOf(int code) {
    return Optional.ofNullable(names.get(code));
  }
}
