// The task `order` in C++17, with no JSON library.
//   c++ -std=c++17 -O2 sorter.cpp -o sorter && colex test -- ./sorter
#include <cctype>
#include <cstdlib>
#include <iostream>
#include <string>
#include <utility>
#include <vector>

using Lists = std::vector<std::vector<int>>;

// Replace this with a call to your own code.
Lists order(const std::vector<int>& labels, const Lists& predecessors) {
    const int size = labels.size();
    Lists leq(size, std::vector<int>(size, 1)), successors(size);
    std::vector<std::pair<int, int>> dropped;
    for (int u = 0; u < size; ++u) {
        for (int source : predecessors[u]) successors[source].push_back(u);
        for (int v = 0; v < size; ++v)
            if (labels[u] > labels[v]) leq[u][v] = 0, dropped.emplace_back(u, v);
    }
    while (!dropped.empty()) {
        const auto [x, y] = dropped.back();
        dropped.pop_back();
        for (int u : successors[x])
            for (int v : successors[y])
                if (u != v && labels[u] == labels[v] && leq[u][v]) leq[u][v] = 0, dropped.emplace_back(u, v);
    }
    return leq;
}

// The innermost lists of numbers in the value of `key`.
Lists lists_at(const std::string& line, const std::string& key) {
    Lists lists;
    std::size_t at = line.find('[', line.find('"' + key + '"'));
    for (int depth = 0; at < line.size(); ++at) {
        if (line[at] == '[') {
            ++depth;
            if (line[at + 1] != '[') lists.emplace_back();
        } else if (line[at] == ']' && --depth == 0) {
            break;
        } else if (std::isdigit(line[at]) && !std::isdigit(line[at - 1])) {
            lists.back().push_back(std::atoi(&line[at]));
        }
    }
    return lists;
}

int main() {
    for (std::string line; std::getline(std::cin, line);) {
        std::cout << "{\"id\": " << std::atoi(&line[line.find(':', line.find("\"id\"")) + 1]);
        if (line.find("\"order\"") == std::string::npos) {
            std::cout << ", \"unsupported\": true}" << std::endl;
            continue;
        }
        const Lists leq = order(lists_at(line, "labels")[0], lists_at(line, "predecessors"));
        std::cout << ", \"answer\": [";
        for (std::size_t u = 0; u < leq.size(); ++u) {
            std::cout << (u ? ",[" : "[");
            for (std::size_t v = 0; v < leq.size(); ++v) std::cout << (v ? "," : "") << leq[u][v];
            std::cout << ']';
        }
        std::cout << "]}" << std::endl;  // endl flushes, which the runner waits for
    }
}
