"""The products, one to a file. Each lists its terms, and all other code asks it."""

from curvecore.instruments.deals import DealTerms
from curvecore.products.basis import BASIS
from curvecore.products.bill import BILL
from curvecore.products.bond import BOND
from curvecore.products.cashflow import CASHFLOW
from curvecore.products.deposit import DEPOSIT
from curvecore.products.floater import FLOATER
from curvecore.products.fra import FRA
from curvecore.products.future import FUTURE
from curvecore.products.fx_forward import FX_FORWARD
from curvecore.products.fx_swap import FX_SWAP
from curvecore.products.loan import FLOATING_LOAN, LOAN
from curvecore.products.product import Product
from curvecore.products.swap import SWAP
from curvecore.products.xccy import XCCY
from curvecore.products.zero_coupon_swap import ZERO_COUPON_SWAP

PRODUCTS = {
    product.name: product
    for product in (
        *(SWAP, BASIS, DEPOSIT, FRA, FUTURE, BILL, BOND, CASHFLOW, ZERO_COUPON_SWAP),
        *(FLOATER, LOAN, FLOATING_LOAN, FX_FORWARD, FX_SWAP, XCCY),
    )
}


def product_of(terms: DealTerms) -> Product:
    return ZERO_COUPON_SWAP if terms.zero_coupon else PRODUCTS[terms.kind]
