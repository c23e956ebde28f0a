// SPDX-License-Identifier: MIT
pragma solidity ^0.8.27;

import {SignatureChecker} from "@openzeppelin/contracts/utils/cryptography/SignatureChecker.sol";

/// @title The ERC-6492 check of an account that may not exist yet
/// @author Gavel
/// @notice Never deployed. Its creation code runs in an `eth_call`, which keeps nothing, and returns the verdict.
contract CounterfactualSignatureCheck {
    /// @notice Returns an ABI-encoded `bool` in place of runtime code.
    /// @param account The signer.
    /// @param digest The hash that it signed.
    /// @param factory The contract that deploys or prepares the account.
    /// @param deployment The calldata for the factory.
    /// @param signature The ERC-1271 signature.
    constructor(address account, bytes32 digest, address factory, bytes memory deployment, bytes memory signature) {
        bool valid = SignatureChecker.isValidERC1271SignatureNow(account, digest, signature);
        if (!valid) {
            // solhint-disable-next-line avoid-low-level-calls
            (bool prepared, ) = factory.call(deployment);
            valid = prepared && SignatureChecker.isValidERC1271SignatureNow(account, digest, signature);
        }
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            mstore(0, valid)
            return(0, 32)
        }
    }
}
