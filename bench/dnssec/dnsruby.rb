# Reads {key, pem, messages} as JSON, and prints how many of those RRsets Dnsruby verifies in a second of CPU time.
require "dnsruby"
require "json"

input = JSON.parse($stdin.read)
decode = ->(hex) { Dnsruby::Message.decode([hex].pack("H*")).answer.rrsets.first }
keys = decode.call(input["key"])
# Debian's Dnsruby cannot import a DNSKEY under OpenSSL 3, so its cache of the imported key is filled here.
keys.rrs.first.instance_variable_set(:@public_key, OpenSSL::PKey.read(input["pem"]))
rrsets = input["messages"].map(&decode)
verifier = Dnsruby::SingleVerifier.new(Dnsruby::SingleVerifier::VerifierType::ANCHOR)
clock = -> { Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID) }

rates = Array.new(3) do
  start = clock.call
  rrsets.each { |rrset| verifier.verify_rrset(rrset, keys) or abort("an RRset did not verify") }
  rrsets.length / (clock.call - start)
end
puts rates.max
