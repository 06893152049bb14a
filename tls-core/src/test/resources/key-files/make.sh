#!/usr/bin/env bash
# Writes the files of this folder again, with new keys. The tests do not run it. The present files
# are from OpenSSL 3.0.19, certtool 3.7.9, the keytool of JDK 17, and go-pkcs12 under Go 1.26.
# A name with "unicode" has the password "pässwörd €", one with "open" has none, and the rest
# have "secret".
set -euo pipefail
cd "$(dirname "$0")"
export LC_ALL=C.UTF-8
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unicode='pässwörd €'
legacy=(-provider default -provider legacy)

# ca.pem issued leaf.pem, whose key is leaf.key. other.pem is an unrelated CA.
new() { openssl req -x509 -nodes -days 36500 -subj "/CN=$1" -out "$1.pem" "${@:2}" 2>/dev/null; }
p256=(-newkey ec -pkeyopt ec_paramgen_curve:P-256)
new ca "${p256[@]}" -keyout "$work/ca.key"
new other "${p256[@]}" -keyout "$work/other.key"
new leaf "${p256[@]}" -keyout leaf.key -CA ca.pem -CAkey "$work/ca.key" -addext basicConstraints=CA:FALSE
new rsa -newkey rsa:2048 -keyout "$work/rsa.key"
cat leaf.pem ca.pem >"$work/chain.pem"
cat ca.pem other.pem >"$work/cas.pem"

# Stores with the key and its chain.
rm -rf identities && mkdir identities
p12() { openssl pkcs12 -export "${legacy[@]}" -in "$work/chain.pem" -inkey leaf.key -passout pass:secret -out "identities/openssl-$1.p12" "${@:2}"; }
p12 default
p12 aes192-3des -keypbe aes-192-cbc -certpbe des-ede3-cbc -macalg sha512
p12 unicode -passout "pass:$unicode"
p12 legacy-unicode -legacy -passout "pass:$unicode"
p12 rc4-2des -keypbe PBE-SHA1-2DES -certpbe PBE-SHA1-RC4-128 -macalg md5 -nomaciter
p12 unencrypted -keypbe NONE -certpbe NONE -macalg sha3-256
p12 open -passout pass:
p12 legacy-open -legacy -passout pass:
p12 no-mac-open -keypbe NONE -certpbe NONE -nomac -passout pass:
keytool -importkeystore -srckeystore identities/openssl-default.p12 -srcstorepass secret \
  -destkeystore identities/keytool.jceks -deststoretype JCEKS -deststorepass secret 2>/dev/null
cat >"$work/main.go" <<'GO'
package main

import (
	"os"

	"software.sslmate.com/src/go-pkcs12"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	key, leaf, cas, err := pkcs12.DecodeChain(must(os.ReadFile(os.Args[1]+"/openssl-default.p12")), "secret")
	must(0, err)
	write := func(name string, encoder *pkcs12.Encoder, password string) {
		must(0, os.WriteFile(os.Args[1]+"/"+name, must(encoder.Encode(key, leaf, cas, password)), 0o644))
	}
	write("go-pbmac1-unicode.p12", pkcs12.Modern2026, os.Args[2])
	write("go-open.p12", pkcs12.Passwordless, "")
}
GO
(out=$PWD/identities && cd "$work" && go mod init make && go mod tidy && go run . "$out" "$unicode")

# Other forms of leaf.key.
rm -rf keys && mkdir keys
p8() { openssl pkcs8 -topk8 "${legacy[@]}" -in leaf.key -passout pass:secret -out "keys/pkcs8-$1.pem" "${@:2}"; }
p8 md5-des -v1 PBE-MD5-DES
p8 sha1-rc2 -v1 PBE-SHA1-RC2-64
p8 rc2-40 -v2 rc2-40-cbc
p8 blowfish -v2 bf-cbc
p8 aes-ecb -v2 aes-128-ecb
p8 aes-ofb -v2 aes-256-ofb
p8 3des-unicode -v1 PBE-SHA1-3DES -passout "pass:$unicode"
p8 empty-open -passout pass:
ec() { openssl ec "${legacy[@]}" -in leaf.key -passout pass:secret -out "$@" 2>/dev/null; }
ec keys/dek-des.pem -des
ec keys/dek-aes-ctr.pem -aes-192-ctr
ec keys/compressed-open.pem -conv_form compressed
ec keys/explicit-open.pem -param_enc explicit -conv_form compressed
ec "$work/explicit.pem" -param_enc explicit
openssl pkcs8 -topk8 -nocrypt -in "$work/explicit.pem" -out keys/explicit-pkcs8-open.pem
certtool -k --load-privkey leaf.key --infile leaf.key --outfile keys/certtool-open.txt

# Other forms of the public key of leaf.pem.
ec compressed.pub -pubout -conv_form compressed
ec explicit-hybrid.pub -pubout -param_enc explicit -conv_form hybrid

# Windows's forms of the key of rsa.pem.
rsa() { openssl rsa "${legacy[@]}" -in "$work/rsa.key" -passout pass:secret -out "$@" 2>/dev/null; }
rsa rsa-strong.pvk -outform PVK -pvk-strong
rsa rsa-weak.pvk -outform PVK -pvk-weak
rsa rsa-open.blob -outform MSBLOB
rsa rsa-public.blob -outform MSBLOB -pubout

# What needs an algorithm that the JDK lacks, or a curve that TLS does.
openssl pkcs8 -topk8 -scrypt -in leaf.key -passout pass:secret -out scrypt.pem
openssl pkcs12 -export -in leaf.pem -inkey leaf.key -certpbe camellia-128-cbc -passout pass:secret -out camellia.p12
openssl ecparam -genkey -name secp256k1 -param_enc explicit -out other-curve.pem

# Roots.
openssl pkcs12 -export -in leaf.pem -inkey leaf.key -certfile "$work/cas.pem" -passout pass:secret -out certfile.p12
openssl pkcs12 -export -nokeys -in "$work/cas.pem" -passout pass:secret -out nokeys.p12
openssl x509 -in ca.pem -addtrust serverAuth -addreject clientAuth -setalias ca -out servers-only.pem
openssl nseq -toseq -in "$work/cas.pem" -out netscape.pem
