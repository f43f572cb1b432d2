// What `centmon root bridge` runs in the experiment's ROOT: it deserialises messages, and evaluates
// formulas on them. root_worker.hpp describes what goes through its standard input, a socket.
#pragma cling optimize(2)
#include <TBufferFile.h>
#include <TClass.h>
#include <TInterpreter.h>
#include <TLeaf.h>
#include <TMessage.h>
#include <TROOT.h>
#include <TSystem.h>
#include <TTree.h>
#include <TTreeFormula.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstdint>
#include <cstring>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace bridge {

/// Answers go out a few at a time, since a system call costs as much as a tree.
constexpr int most_unsent = 16;
std::string unsent;
int unsent_count = 0;

void flush() {
  for (std::size_t sent = 0; sent < unsent.size();) {
    const ssize_t count = write(0, unsent.data() + sent, unsent.size() - sent);
    if (count <= 0) _exit(0);
    sent += count;
  }
  unsent.clear();
  unsent_count = 0;
}

bool read_all(void* to, std::size_t size) {
  static char bytes[1 << 16];
  static std::size_t start = 0;
  static std::size_t end = 0;
  for (char* at = static_cast<char*>(to); size > 0;) {
    if (start == end) {
      flush();
      const ssize_t count = read(0, bytes, sizeof bytes);
      if (count <= 0) return false;
      start = 0;
      end = count;
    }
    const std::size_t part = std::min(size, end - start);
    std::memcpy(at, bytes + start, part);
    start += part;
    at += part;
    size -= part;
  }
  return true;
}

bool receive(std::string& frame) {
  std::uint32_t size = 0;
  if (!read_all(&size, 4)) return false;
  frame.resize(size);
  return read_all(&frame[0], size);
}

std::vector<std::string> receive_list() {
  std::vector<std::string> list;
  for (std::string item; receive(item) && !item.empty();) list.push_back(item);
  return list;
}

void answer(char kind, const void* bytes, std::size_t size) {
  const std::uint32_t length = size + 1;
  unsent.append(reinterpret_cast<const char*>(&length), 4);
  unsent.append(1, kind).append(static_cast<const char*>(bytes), size);
  if (++unsent_count == most_unsent) flush();
}

std::uint32_t word_at(const std::string& message, std::size_t at) {
  std::uint32_t word = 0;
  for (std::size_t i = at; i < at + 4 && i < message.size(); ++i)
    word = word << 8 | static_cast<unsigned char>(message[i]);
  return word;
}

/// Whether a whole object starts at `at`: its length, and then the tag of a new class.
bool has_object(const std::string& message, std::size_t at) {
  const std::uint32_t count = word_at(message, at);
  return count >> 30 == 1 && at + 4 + (count & 0x3FFFFFFF) <= message.size() &&
         word_at(message, at + 4) == 0xFFFFFFFF;
}

struct Message : TMessage {
  Message(void* bytes, int size) : TMessage(bytes, size) { ResetBit(kIsOwner); }
};

struct Object {
  TClass* type = nullptr;
  std::shared_ptr<void> value;
};

/// A `TBufferFile` with one object, or a `TMessage`, which is what FairMQ's serialiser sends.
Object deserialise(std::string& message) {
  const bool framed = word_at(message, 4) == kMESS_OBJECT && has_object(message, 8);
  if (!framed && !has_object(message, 0)) throw std::runtime_error("it is no whole ROOT object");
  const std::string name = message.c_str() + (framed ? 16 : 8);
  TClass* const type = TClass::GetClass(name.c_str(), true, true);
  if (type == nullptr || !type->HasDictionary())
    throw std::runtime_error("ROOT does not know the class " + name + "; give its library with --load");
  void* const value =
      framed ? Message(&message[0], message.size()).ReadObjectAny(type)
             : TBufferFile(TBuffer::kRead, message.size(), &message[0], false).ReadObjectAny(type);
  if (value == nullptr) throw std::runtime_error("its " + name + " cannot be read");
  return {type, std::shared_ptr<void>(value, [type](void* own) { type->Destructor(own); })};
}

/// Compiling a formula costs more than reading a tree, so it is moved from each to the next. ROOT's
/// own `SetTree` leaves out a formula's parts, such as the argument of Sum$ or an index.
struct Parts : TTreeFormula {
  static void set_tree(TTreeFormula& formula, TTree* tree) {
    formula.SetTree(tree);
    const TObjArray& aliases = formula.*&Parts::fAliases;
    for (int i = 0; i < aliases.GetEntriesFast(); ++i) {
      if (TObject* part = aliases.UncheckedAt(i)) set_tree(*static_cast<TTreeFormula*>(part), tree);
    }
    for (int code = 0; code < formula.GetNcodes(); ++code) {
      for (TTreeFormula* index : (formula.*&Parts::fVarIndexes)[code]) {
        if (index != nullptr) set_tree(*index, tree);
      }
    }
  }
};

class Formulas {
 public:
  explicit Formulas(std::vector<std::string> texts) : texts_(std::move(texts)) {}

  /// A row for each event.
  std::vector<double> evaluate(const Object& object) {
    const int offset = object.type->GetBaseClassOffset(TTree::Class());
    if (offset < 0) return of_object(object);
    TTree* const tree = reinterpret_cast<TTree*>(static_cast<char*>(object.value.get()) + offset);
    attach(tree);
    last_tree_ = object;
    std::vector<double> values;
    for (Long64_t entry = 0; entry < tree->GetEntries(); ++entry) {
      if (tree->LoadTree(entry) < 0) throw std::runtime_error("an entry of its tree cannot be read");
      for (std::size_t k = 0; k < texts_.size(); ++k) {
        const int count = of_trees_[k]->GetNdata();
        if (count > 1) throw std::runtime_error(texts_[k] + " has several values for an event; see Sum$ and Length$");
        values.push_back(count == 1 ? of_trees_[k]->EvalInstance(0) : NAN);
      }
    }
    return values;
  }

 private:
  using Function = void (*)(void*, double*);

  /// A formula that is moved to a tree without its leaf would give 0, so that takes the same leaves.
  void attach(TTree* tree) {
    std::string leaves;
    const TObjArray& all = *tree->GetListOfLeaves();
    for (int i = 0; i < all.GetEntriesFast(); ++i) {
      const TLeaf* const leaf = static_cast<TLeaf*>(all.UncheckedAt(i));
      leaves.append(leaf->GetBranch()->GetName()).append(".").append(leaf->GetTitle());
      leaves.append(" ").append(leaf->GetTypeName()).append(",");
    }
    if (leaves == leaves_ && of_trees_.size() == texts_.size()) {
      for (const auto& formula : of_trees_) {
        Parts::set_tree(*formula, tree);
        formula->UpdateFormulaLeaves();
      }
      return;
    }
    if (leaves != leaves_) {
      leaves_ = leaves;
      of_trees_.clear();
      for (const std::string& text : texts_) {
        std::unique_ptr<TTreeFormula> formula(new TTreeFormula("formula", text.c_str(), tree));
        if (formula->GetNdim() == 0) break;
        of_trees_.push_back(std::move(formula));
      }
      refused_ = of_trees_.size();
      if (refused_ == texts_.size()) return;
      of_trees_.clear();
    }
    throw std::runtime_error(texts_[refused_] + " does not fit its tree, which has: " + leaves);
  }

  std::vector<double> of_object(const Object& object) {
    const std::string type = object.type->GetName();
    if (of_objects_.count(type) == 0) {
      const std::string name = "bridge_formulas_" + std::to_string(of_objects_.size());
      std::string code = "void " + name + "(void* given, double* out) { auto& event = *static_cast<" + type + "*>(given);";
      for (const std::string& text : texts_) code += " *out++ = (" + text + ");";
      const bool compiled = gInterpreter->Declare((code + " }").c_str());
      of_objects_[type] = reinterpret_cast<Function>(compiled ? gInterpreter->Calc(("(long)&" + name).c_str()) : 0);
    }
    if (of_objects_[type] == nullptr) throw std::runtime_error("the formulas are not C++ for a " + type + " named event");
    std::vector<double> values(texts_.size());
    of_objects_[type](object.value.get(), values.data());
    return values;
  }

  std::vector<std::string> texts_;
  /// It lives until the formulas have moved on from it.
  Object last_tree_;
  std::string leaves_ = "none yet";
  std::vector<std::unique_ptr<TTreeFormula>> of_trees_;
  std::size_t refused_ = 0;
  std::map<std::string, Function> of_objects_;
};

}  // namespace bridge

void worker() {
  using namespace bridge;
  for (const std::string& library : receive_list()) {
    const bool source = library.back() == '+';
    if ((source ? gROOT->LoadMacro(library.c_str()) : gSystem->Load(library.c_str())) >= 0) continue;
    const std::string cause = "ROOT cannot load " + library;
    answer('e', cause.data(), cause.size());
    flush();
    _exit(0);
  }
  Formulas formulas(receive_list());
  // After a crash ROOT would spend seconds on a stack trace, and then go on with a spoilt heap.
  for (const int crash : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT}) std::signal(crash, SIG_DFL);
  answer('v', "", 0);
  for (std::string message; receive(message);) {
    try {
      const std::vector<double> values = formulas.evaluate(deserialise(message));
      answer('v', values.data(), values.size() * sizeof(double));
    } catch (const std::exception& error) {
      answer('e', error.what(), std::strlen(error.what()));
    }
  }
  _exit(0);
}
