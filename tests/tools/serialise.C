// Writes events as BM@N's programs send them: each message after its length in 32 bits.
#include <TBufferFile.h>
#include <TMessage.h>
#include <TTree.h>
#include <TVector3.h>

#include <fstream>

// `form` is "tree", as FairMQ's serialiser frames one, or "object". A line of `table` is an event.
void serialise(const char* table, const char* form, const char* output) {
  std::ifstream in(table);
  std::ofstream out(output, std::ios::binary);
  const auto write = [&](const TBuffer& buffer, std::uint32_t size) {
    out.write(reinterpret_cast<const char*>(&size), 4).write(buffer.Buffer(), size);
  };
  unsigned mask = 0;
  for (double hits = 0, energy = 0; in >> hits >> energy; ++mask) {
    TVector3 sums(hits, energy, mask);
    if (TString(form) == "object") {
      TBufferFile buffer(TBuffer::kWrite);
      buffer.WriteObject(&sums);
      write(buffer, buffer.Length());
      continue;
    }
    TTree tree("events", "");
    std::vector<double> modules{energy / 2, energy / 4, energy / 4};
    tree.Branch("sums", &sums, 1000, 0);
    tree.Branch("modules", &modules, 1000);
    tree.Branch("mask", &mask, 1000);
    tree.Fill();
    TMessage message(kMESS_OBJECT);
    message.WriteObject(&tree);
    write(message, message.BufferSize());
  }
}
