// The limit for benchmarks/search.py: sdsl-lite's FM-index of a plain string, with its quickest rank support.
// Reads the text on the first line and a pattern on each other one, and prints the least CPU seconds of counting all.

#include <algorithm>
#include <ctime>
#include <iostream>
#include <sdsl/suffix_arrays.hpp>
#include <string>
#include <vector>

int main() {
    std::string text;
    std::getline(std::cin, text);
    std::vector<std::string> patterns;
    for (std::string line; std::getline(std::cin, line);) patterns.push_back(line);
    sdsl::csa_wt<sdsl::wt_huff<sdsl::bit_vector, sdsl::rank_support_v<>>> index;
    sdsl::construct_im(index, text, 1);
    double least = 1e9;
    for (int repeat = 0; repeat < 5; ++repeat) {
        const std::clock_t start = std::clock();
        for (const std::string& pattern : patterns) {
            if (sdsl::count(index, pattern.begin(), pattern.end()) == 0) return 1;
        }
        least = std::min(least, double(std::clock() - start) / CLOCKS_PER_SEC);
    }
    std::cout << least << '\n';
}
